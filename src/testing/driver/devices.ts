// The mouse and the keyboard for a test to use directly, where no locator will do.
import { checkCount, checkFinite, checkOneOf, checkOptions, checkString } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { keyNamed, keysOfShortcut, keysToType } from '../desktop/keys.js';
import { NOT_ON_SCREEN, screenBoundsOf } from './aim.js';
import type { Input } from './input.js';
import type { Point } from './layout.js';
import { NotYet, type Session } from './session.js';

/** A browser scrolls about this far for one notch of the wheel. */
const NOTCH_PIXELS = 100;
const BUTTON_CHECK = { button: checkOneOf('left', 'middle', 'right') };

/** The mouse. Positions are in pixels from the top left corner of the first window's content. */
export class Mouse {
  readonly #session: Session;
  readonly #input: Input;

  /** @internal */
  constructor(session: Session, input: Input) {
    this.#session = session;
    this.#input = input;
  }

  /** Moves it there, in one step or in several. */
  async move(x: number, y: number, options: { steps?: number } = {}): Promise<void> {
    for (const value of [x, y]) checkFinite(value, 'A coordinate of the mouse');
    checkOptions('mouse.move()', options, { steps: checkCount });
    const session = this.#session;
    await session.begin();
    const point = await session.until('mouse.move()', undefined, ([first]): Point | NotYet => {
      const origin = first && screenBoundsOf(session, first);
      if (origin) return { x: Math.round(origin.x + x), y: Math.round(origin.y + y) };
      return new NotYet(first ? NOT_ON_SCREEN : 'there is no window');
    });
    await this.#input.moveTo(point, options.steps ?? 1);
  }

  /** Presses a button where the mouse is. */
  async down(options: { button?: 'left' | 'middle' | 'right' } = {}): Promise<void> {
    checkOptions('mouse.down()', options, BUTTON_CHECK);
    await this.#beOnAWindow('mouse.down()');
    await this.#input.setButton(options.button ?? 'left', true);
  }

  /** Releases a button. */
  async up(options: { button?: 'left' | 'middle' | 'right' } = {}): Promise<void> {
    checkOptions('mouse.up()', options, BUTTON_CHECK);
    await this.#session.begin();
    await this.#input.setButton(options.button ?? 'left', false);
  }

  /** Moves there, and clicks. */
  async click(
    x: number,
    y: number,
    options: { button?: 'left' | 'middle' | 'right'; clickCount?: number } = {},
  ): Promise<void> {
    checkOptions('mouse.click()', options, { ...BUTTON_CHECK, clickCount: checkCount });
    await this.move(x, y);
    await this.#beOnAWindow('mouse.click()');
    await this.#input.click(options.button ?? 'left', options.clickCount ?? 1);
  }

  /** Turns the wheel where the mouse is, to the right and down. Each 100 is one notch. */
  async wheel(deltaX: number, deltaY: number): Promise<void> {
    for (const value of [deltaX, deltaY]) checkFinite(value, 'A distance of mouse.wheel()');
    await this.#beOnAWindow('mouse.wheel()');
    const notches = (delta: number): number => Math.sign(delta) * Math.ceil(Math.abs(delta) / NOTCH_PIXELS);
    this.#session.desktop.turnWheel(notches(deltaX), notches(deltaY));
    await this.#session.settle();
  }

  /** On a desktop that is shared, a click anywhere else would go to another program. */
  async #beOnAWindow(what: string): Promise<void> {
    const session = this.#session;
    await session.begin();
    const point = this.#input.position;
    if (!point)
      throw new InvalidStateError(`${what} needs a place. Call mouse.move() or a locator's hover() first.`);
    await session.until(what, undefined, (windows) => {
      const reached = session.desktop.windowAt(point.x, point.y);
      const hosts = windows.flatMap((window) => window.family).filter((one) => one.host === one);
      const host = hosts.findLast((one) => reached !== undefined && session.topLevelOf(one) === reached);
      if (!host) return new NotYet("the mouse is not on any of the program's windows");
      return windows.some(({ node }) => node.modal) ? undefined : this.#input.activate(windows, host);
    });
  }
}

/** The keyboard. Its keys go to the widget that has the focus. */
export class Keyboard {
  readonly #session: Session;
  readonly #input: Input;

  /** @internal */
  constructor(session: Session, input: Input) {
    this.#session = session;
    this.#input = input;
  }

  /** Presses a key or a shortcut, such as `Tab` or `Control+S`. */
  async press(key: string): Promise<void> {
    await this.#begin('keyboard.press()', key);
    await this.#input.press(keysOfShortcut(key));
  }

  /** Types the text, one key after another. */
  async type(text: string): Promise<void> {
    await this.#begin('keyboard.type()', text);
    for (const key of keysToType(text)) await this.#input.type([key]);
  }

  /** Holds a key down. */
  async down(key: string): Promise<void> {
    await this.#begin('keyboard.down()', key);
    await this.#input.setKey(keyNamed(key), true);
  }

  /** Lets a key go. */
  async up(key: string): Promise<void> {
    await this.#begin('keyboard.up()', key);
    await this.#input.setKey(keyNamed(key), false);
  }

  async #begin(what: string, text: string): Promise<void> {
    checkString(text, `The argument of ${what}`);
    await this.#session.begin();
    await this.#session.until(what, undefined, (windows) => this.#input.activate(windows));
  }
}
