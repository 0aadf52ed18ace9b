// What a locator stands for, and the ways in which the driver waits until that can be read, clicked or typed in.
import { NotSupportedError } from '../../engine/errors.js';
import { InvalidStateError } from '../../util/errors.js';
import { aim, obstacleTo } from './aim.js';
import type { Element } from './element.js';
import type { Input } from './input.js';
import { centreOf, type Point } from './layout.js';
import { select, type Step } from './selector.js';
import { NotYet, type Session } from './session.js';
import { describeScreen, summarize } from './snapshot.js';

const MOST_LISTED = 10;

export interface Approach {
  readonly timeout?: number | undefined;
  /** From the widget's top left corner. Default: near its middle. */
  readonly position?: Point | undefined;
}

export class Target {
  readonly session: Session;
  readonly input: Input;
  readonly steps: readonly Step[];

  constructor(session: Session, input: Input, steps: readonly Step[] = []) {
    this.session = session;
    this.input = input;
    this.steps = steps;
  }

  get source(): string {
    return this.steps.map(({ source }) => source).join('.');
  }

  narrow(step: Step): Target {
    return new Target(this.session, this.input, [...this.steps, step]);
  }

  /** Everything that matches and is shown. */
  async all<T>(read: (element: Element) => T): Promise<T[]> {
    await this.session.begin();
    return select(this.steps, this.session.look()).map(read);
  }

  /** The one match. What is shown comes first, and `withHidden` says whether anything else will do. */
  find(windows: Element[], withHidden = false): Element | NotYet {
    const shown = select(this.steps, windows);
    const found = shown.length > 0 ? shown : select(this.steps, windows, true);
    if (found.length === 0) return new NotYet('nothing matches');
    if (shown.length === 0 && !withHidden) return new NotYet('it is hidden');
    if (found.length === 1) return found[0]!;
    const lines = found.slice(0, MOST_LISTED).map((element, index) => `  ${index}: ${summarize(element)}`);
    throw new InvalidStateError(
      `${this.source} matches ${found.length} widgets, and must match one. Use { exact: true }, a locator within a locator, or nth().\n${lines.join('\n')}\n${describeScreen(windows)}`,
    );
  }

  /** Waits until there is one match for which `use` gives something other than `NotYet`. */
  until<T>(
    method: string,
    timeout: number | undefined,
    use: (element: Element, windows: Element[]) => T | NotYet,
    withHidden = false,
  ): Promise<T> {
    return this.session.until(`${this.source}.${method}()`, timeout, (windows) => {
      const element = this.find(windows, withHidden);
      return element instanceof NotYet ? element : use(element, windows);
    });
  }

  /**
   * Moves the mouse onto the widget, and returns when it has stayed there while the program handled the move. A widget
   * that the mouse cannot reach is activated instead, if `purpose` is a click. Says whether the click is still to be made.
   */
  pointAt(
    method: string,
    purpose: 'click' | 'press' | 'hover',
    { timeout, position }: Approach,
  ): Promise<boolean> {
    const { session, input } = this;
    let last: Point | undefined;
    return this.until(method, timeout, (element, windows) => {
      const isHover = purpose === 'hover';
      const obstacle = obstacleTo(element, windows, !isHover);
      if (obstacle) return obstacle;
      if (!element.host || (element.node.activate && !element.bounds)) {
        if (purpose !== 'click' || !element.node.activate) throw this.unsupported(method, element);
        element.node.activate();
        return false;
      }
      const point = aim(session, element, (seen, whole) => {
        if (position) return { x: Math.round(whole.x + position.x), y: Math.round(whole.y + position.y) };
        return isHover ? centreOf(seen) : input.freshPointIn(seen);
      });
      if (point instanceof NotYet) return point;
      const inactive = isHover ? undefined : input.activate(windows, element);
      if (inactive) return inactive;
      if (point.x !== last?.x || point.y !== last.y) {
        input.jumpTo((last = point));
        return new NotYet('it keeps moving', true);
      }
      if (purpose === 'click' && element.parent?.role === 'menu' && element.node.expanded !== undefined)
        // Such a submenu opens under the mouse, and a click could close it again.
        return element.node.expanded ? false : new NotYet('its submenu does not open');
      return isHover || input.isFresh(point) || new NotYet('a click now would be a double click');
    });
  }

  /** Gives the widget the keyboard, and then calls `ready` with it. */
  focus<T>(method: string, timeout: number | undefined, ready: (element: Element) => T | NotYet): Promise<T> {
    let hasAsked = false;
    return this.until(method, timeout, (element, windows) => {
      const obstacle =
        obstacleTo(element, windows, true) ?? (element.host && this.input.activate(windows, element));
      if (obstacle) return obstacle;
      // A row gets the keys through its list.
      const node = element.ancestry.find((one) => one.node.focus && one.parent)?.node;
      if (!node || node.focused || (hasAsked && node.focused === undefined)) return ready(element);
      hasAsked = true;
      node.focus!();
      return new NotYet('it does not take the keyboard focus', true);
    });
  }

  unsupported(method: string, element: Element): NotSupportedError {
    return new NotSupportedError(
      `${this.source}.${method}() cannot be done to ${summarize(element)}, since the engine gives it no place on a screen.`,
    );
  }

  /** For an action on a widget of the wrong kind, which no wait would mend. */
  misuse(method: string, wanted: string, element: Element): InvalidStateError {
    return new InvalidStateError(
      `${this.source}.${method}() needs ${wanted}, but it has found ${summarize(element)}.`,
    );
  }
}
