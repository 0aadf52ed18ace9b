import type { Clock, ClockEvent } from '../../time/clock.js';

/** Passes on the latest value, at most once a frame. */
export class Coalescer<T> {
  readonly #clock: Clock;
  readonly #deliver: (value: T) => void;
  #pending: ClockEvent | undefined;
  #latest: T | undefined;
  /** The flushes that wait for the callback. It is set while that runs, which takes long if it opens a modal dialog. */
  #waiting: (() => void)[] | undefined;

  /** `deliver` must not throw. */
  constructor(clock: Clock, deliver: (value: T) => void) {
    this.#clock = clock;
    this.#deliver = deliver;
  }

  push(value: T): void {
    this.#latest = value;
    this.#pending ??= this.#clock.scheduleOnce(() => this.flush(() => {}));
  }

  /** Passes on what is waiting, and calls `then`. If the callback is running, both wait until it has returned. */
  flush(then: () => void): void {
    if (this.#waiting) return void this.#waiting.push(then);
    if (this.#pending) {
      const waiting: (() => void)[] = [];
      this.#waiting = waiting;
      this.drop();
      this.#deliver(this.#latest as T);
      this.#waiting = undefined;
      for (const next of waiting) this.flush(next);
    }
    then();
  }

  drop(): void {
    this.#pending?.cancel();
    this.#pending = undefined;
  }
}
