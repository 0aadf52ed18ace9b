// The mouse and the keyboard of one driver. Each step returns when the program has handled it.
import { performance } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import type { Bounds } from '../../engine/geometry.js';
import type { Key, MouseButton } from '../desktop/desktop.js';
import { ESCAPE } from '../desktop/keys.js';
import { NOT_ON_SCREEN } from './aim.js';
import type { Element } from './element.js';
import { centreOf, type Point } from './layout.js';
import { NotYet, type Session } from './session.js';

/** No toolkit takes two clicks for a double click if they are this far apart, in time or on the screen, even at a 2x scale. */
const [DOUBLE_CLICK_MS, DOUBLE_CLICK_PIXELS] = [520, 12];
const MOST_MENUS = 6;

export class Input {
  readonly #session: Session;
  readonly #buttons = new Set<MouseButton>();
  readonly #keys = new Set<Key>();
  /** The windows that were there when the driver last chose one for the keyboard. */
  #known: number[] = [];
  position: Point | undefined;
  /** The last two, since toolkits also look for triple clicks. */
  #presses: { readonly point: Point; readonly time: number }[] = [];

  constructor(session: Session) {
    this.#session = session;
  }

  /** A point near the middle at which a click would not be taken for the second of a double click, if there is one. */
  freshPointIn(bounds: Bounds): Point {
    const { x, y } = centreOf(bounds);
    const offsets = [0, DOUBLE_CLICK_PIXELS, -DOUBLE_CLICK_PIXELS].filter(
      (by) => 3 * Math.abs(by) <= bounds.width,
    );
    return offsets.map((by) => ({ x: x + by, y })).find((point) => this.isFresh(point)) ?? { x, y };
  }

  isFresh({ x, y }: Point): boolean {
    return this.#presses.every(
      ({ point, time }) =>
        performance.now() - time > DOUBLE_CLICK_MS ||
        Math.max(Math.abs(point.x - x), Math.abs(point.y - y)) >= DOUBLE_CLICK_PIXELS,
    );
  }

  /** GTK misses a double click that comes too soon after another click, wherever that was. */
  async pauseAfterClicks(): Promise<void> {
    const left = (this.#presses.at(-1)?.time ?? -Infinity) + DOUBLE_CLICK_MS - performance.now();
    if (left > 0) await setTimeout(left);
  }

  /** Unlike the other steps, this does not wait. */
  jumpTo(point: Point): void {
    this.position = point;
    this.#session.desktop.moveMouse(point.x, point.y);
  }

  async moveTo(to: Point, steps: number): Promise<void> {
    const from = this.position ?? to;
    for (let step = 1; step <= steps; step++) {
      const between = (axis: 'x' | 'y'): number =>
        Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps);
      this.jumpTo({ x: between('x'), y: between('y') });
      await this.#session.settle();
    }
  }

  async setButton(button: MouseButton, isDown: boolean): Promise<void> {
    this.#setButton(button, isDown);
    await this.#session.settle();
  }

  /** The presses and releases are sent together, so that on a busy machine they make no long press, and no slow clicks. */
  async click(button: MouseButton, count: number): Promise<void> {
    for (let step = 0; step < 2 * count; step++) this.#setButton(button, step % 2 === 0);
    await this.#session.settle();
  }

  async setKey(key: Key, isDown: boolean): Promise<void> {
    this.#keys[isDown ? 'add' : 'delete'](key);
    this.#session.desktop.setKey(key, isDown);
    await this.#session.settle();
  }

  async holding(keys: readonly Key[], act: () => Promise<void>): Promise<void> {
    for (const key of keys) await this.setKey(key, true);
    await act();
    for (const key of keys.toReversed()) await this.setKey(key, false);
  }

  async type(keys: readonly Key[]): Promise<void> {
    const { desktop } = this.#session;
    for (let done = 0; done < keys.length; done += desktop.keysAtOnce) {
      for (const key of keys.slice(done, done + desktop.keysAtOnce))
        for (const isDown of [true, false]) desktop.setKey(key, isDown);
      await this.#session.settle();
    }
  }

  press(shortcut: readonly Key[]): Promise<void> {
    return this.holding(shortcut.slice(0, -1), () => this.type(shortcut.slice(-1)));
  }

  /**
   * Makes the window of `element` the active one, so that no key goes to another program. With no element, it does what
   * a window manager would: the keys go to a modal dialog, to a window that has just opened, or else where they did.
   */
  activate(windows: readonly Element[], element?: Element): NotYet | undefined {
    const session = this.#session;
    const { desktop } = session;
    const isOrdinary = (window: number | undefined): window is number =>
      window !== undefined && !desktop.isPopup(window);
    const all = windows.map((window) => session.topLevelOf(window));
    const modal = windows.findLastIndex(({ node }) => node.modal);
    const active = desktop.activeWindow();
    const opened = all.filter((window) => !this.#known.includes(window!)).findLast(isOrdinary);
    const wanted = element
      ? session.topLevelOf(element.root)
      : (all[modal] ?? opened ?? (all.includes(active) ? active : all.findLast(isOrdinary)));
    if (wanted === undefined)
      return new NotYet(windows.length > 0 ? NOT_ON_SCREEN : 'there is no window to take the keys');
    // A menu closes when its window loses the focus.
    const isInMenu = desktop.isPopup(all[modal] ?? wanted);
    if (wanted === active || (isInMenu && all.includes(active))) {
      this.#known = all.filter(isOrdinary);
      return undefined;
    }
    desktop.activate(isInMenu ? (all.findLast(isOrdinary) ?? wanted) : wanted, !isInMenu);
    return new NotYet('its window cannot be made the active one', true);
  }

  /** Lets go of what a test has left pressed or open, which the next test would otherwise find so. */
  async release(): Promise<void> {
    const session = this.#session;
    if (!session.hasDesktop) return;
    const { desktop } = session;
    for (const button of this.#buttons) this.#setButton(button, false);
    for (const key of this.#keys) desktop.setKey(key, false);
    this.#keys.clear();
    // GTK 4 never gives back the grab of a menu whose window is destroyed.
    const hasMenu = (window: Element): boolean =>
      window.family.some(({ role, host }) => role === 'menu' && host);
    for (let depth = 0; depth < MOST_MENUS && session.look().some(hasMenu); depth++)
      await this.type([ESCAPE]);
    desktop.restore();
  }

  #setButton(button: MouseButton, isDown: boolean): void {
    this.#buttons[isDown ? 'add' : 'delete'](button);
    this.#session.desktop.setButton(button, isDown);
    if (isDown && this.position)
      this.#presses = [...this.#presses.slice(-1), { point: this.position, time: performance.now() }];
  }
}
