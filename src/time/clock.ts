import { checkFiniteTime, checkFunction, checkTime } from '../core/check.js';
import { printError } from '../core/environment.js';
import { InvalidStateError } from '../core/errors.js';
import { type Timer, TimerHeap } from './timer-heap.js';

/** A call that a `Clock` will make. */
export interface ClockEvent {
  /** Gets the milliseconds since it was scheduled. It may be replaced until then. */
  callback: (elapsed: number) => void;
  /** Takes the call back. Does nothing if it has been made. */
  cancel(): void;
}

type Scheduled = ClockEvent & Timer & { readonly since: number };

/** Time, in milliseconds, that moves when `tick` is called. An engine ticks its own. */
export class Clock {
  /** @internal Where the errors of callbacks go. */
  report: (error: unknown) => void = printError;
  readonly #timers = new TimerHeap<Scheduled>();
  #time = 0;
  #scheduled = 0;
  #ticking = false;

  /** Milliseconds since the clock was made. */
  get currentTime(): number {
    return this.#time;
  }

  /** @internal When the next event is due; `Infinity` if there is none. */
  get nextDue(): number {
    return this.#timers.first?.due ?? Infinity;
  }

  /** Calls `callback` in the first later tick by which `delay` has passed. */
  scheduleOnce(callback: (elapsed: number) => void, delay = 0): ClockEvent {
    checkFunction(callback, 'The callback of scheduleOnce()');
    checkTime(delay, 'The delay of scheduleOnce()');
    const since = this.currentTime;
    const event: Scheduled = {
      callback,
      cancel: () => {
        this.#timers.remove(event);
        this.scheduleChanged();
      },
      since,
      due: since + delay,
      order: this.#scheduled++,
      position: -1,
    };
    this.#timers.add(event);
    this.scheduleChanged();
    return event;
  }

  /** Moves time on by `dt` in one step, and makes the calls that are due, earliest first. */
  tick(dt: number): void {
    checkFiniteTime(dt, 'The argument of tick()');
    this.tickTo(this.#time + dt);
  }

  /** @internal */
  tickTo(time: number): void {
    if (this.#ticking) {
      throw new InvalidStateError('A clock cannot be moved from inside its own tick. Move it from outside.');
    }
    this.#ticking = true;
    this.#time = time;
    // What is scheduled during this tick waits for the next, or a loop of sleep(0) would never let go.
    const limit = this.#scheduled;
    for (let event; (event = this.#timers.first) && event.due <= time && event.order < limit;) {
      this.#timers.remove(event);
      try {
        event.callback(time - event.since);
      } catch (error) {
        this.report(error);
      }
    }
    this.#ticking = false;
    this.scheduleChanged();
  }

  /** @internal */
  protected scheduleChanged(): void {}
}
