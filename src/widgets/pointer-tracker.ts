import { getOrAdd } from '../core/get-or-add.js';
import { guard } from '../core/guard.js';
import type { Engine } from '../engine/engine.js';
import type { PointerReport } from '../engine/geometry.js';
import { AT_CLOSE, ENVIRONMENT } from '../engine/hidden.js';
import { Listeners } from '../engine/listeners.js';
import { hook } from '../engine/toolkit.js';

/** One button or finger, from when it goes down until it comes up. */
export interface Press {
  readonly id: number;
  readonly button: number;
  readonly type: 'mouse' | 'touch';
  /** The widget that was pressed, then each that it is in, up to the window. */
  readonly path: readonly object[];
  /** Where it is now, in the window. */
  x: number;
  y: number;
  state: 'down' | 'up' | 'cancelled';
  /** Once true, the toolkit's widgets hear no more of it. */
  captured: boolean;
}

const trackers = new WeakMap<Engine, PointerTracker>();

/** Pairs an engine's downs with their moves and ups. It watches the toolkit from its first use on. */
export class PointerTracker {
  readonly #engine: Engine;
  readonly #presses = new Set<Press>();
  readonly #listeners = new Listeners<(press: Press) => void>();

  static of(engine: Engine, user: string): PointerTracker {
    return getOrAdd(trackers, engine, () => new PointerTracker(engine, user));
  }

  constructor(engine: Engine, user: string) {
    this.#engine = engine;
    hook(engine.toolkit, 'parentOf', user);
    const watch = hook(engine.toolkit, 'watchPointers', user);
    const stop = watch((report) => guard(() => this.#onReport(report), engine[ENVIRONMENT].report) ?? false);
    engine[AT_CLOSE](() => {
      stop();
      for (const press of this.#presses) this.#end(press, 'cancelled');
    });
  }

  /** Calls `listener` inside each press on the widget or on one in it. Inner widgets come first. */
  onDown(widget: object, listener: (press: Press) => void): () => void {
    return this.#listeners.add(widget, 'down', listener);
  }

  /** Calls `listener` inside each move, and once more when the press has ended. */
  follow(press: Press, listener: (press: Press) => void): () => void {
    return this.#listeners.add(press, 'change', listener);
  }

  /** Takes the press from the widget that it began on, so that it is no click. */
  capture(press: Press): void {
    if (press.captured) return;
    press.captured = true;
    this.#engine.toolkit.capturePointer?.(press.path[0]!);
  }

  #onReport(report: PointerReport): boolean {
    const { kind, id, button = 1, buttons, x, y } = report;
    const own = [...this.#presses].filter((press) => press.id === id);
    for (const press of own) {
      const isItsButton = press.button === button;
      const missedItsUp = kind === 'down' ? isItsButton : buttons?.includes(press.button) === false;
      if (missedItsUp || kind === 'cancel') this.#end(press, 'cancelled');
      else if (kind === 'move' ? press.x !== x || press.y !== y : kind === 'up' && isItsButton) {
        Object.assign(press, { x, y });
        if (kind === 'up') this.#end(press, 'up');
        else this.#tell(press);
      }
    }
    if (kind === 'down' && report.target) own.push(this.#begin(report, report.target));
    return own.some(({ captured, state }) => captured && state !== 'cancelled');
  }

  #begin({ id, button = 1, type = 'mouse', x, y }: PointerReport, target: object): Press {
    const { toolkit } = this.#engine;
    const path = pathOf(this.#engine, target);
    const press: Press = { id, button, type, path, x, y, state: 'down', captured: false };
    this.#presses.add(press);
    const unwatch = toolkit.onDestroy?.(path.at(-1)!, () => this.#end(press, 'cancelled'));
    this.follow(press, ({ state }) => state !== 'down' && unwatch?.());
    // Listed first, so that a job that one of them resumes does not get this press again on an outer widget.
    const turns = path.map((widget) => this.#listeners.of(widget, 'down'));
    for (const listeners of turns) this.#callEach(listeners, press);
    return press;
  }

  #end(press: Press, state: 'up' | 'cancelled'): void {
    if (!this.#presses.delete(press)) return;
    press.state = state;
    this.#tell(press);
  }

  #tell(press: Press): void {
    this.#callEach(this.#listeners.of(press, 'change'), press);
  }

  #callEach(listeners: Iterable<(press: Press) => void>, press: Press): void {
    for (const listener of listeners) guard(() => listener(press), this.#engine[ENVIRONMENT].report);
  }
}

/** The widget, then each that it is in, up to its window. */
export function pathOf({ toolkit }: Engine, widget: object | undefined): object[] {
  const path: object[] = [];
  for (; widget; widget = toolkit.parentOf!(widget)) path.push(widget);
  return path;
}
