import type { Clock, ClockEvent } from '../../time/clock.js';

/** Passes on the latest value, at most once a frame. */
export class Coalescer<T> {
  readonly #clock: Clock;
  readonly #deliver: (value: T) => void;
  #pending: ClockEvent | undefined;
  #latest: T | undefined;
  #isDelivering = false;

  constructor(clock: Clock, deliver: (value: T) => void) {
    this.#clock = clock;
    this.#deliver = deliver;
  }

  push(value: T): void {
    this.#latest = value;
    this.#pending ??= this.#clock.scheduleOnce(this.#onFrame);
  }

  /** A callback that has opened a toolkit's own loop is not called again in there, but for the last value. */
  readonly #onFrame = (): void => {
    if (this.#isDelivering) return void (this.#pending = this.#clock.scheduleOnce(this.#onFrame));
    this.#isDelivering = true;
    try {
      this.flush();
    } finally {
      this.#isDelivering = false;
    }
  };

  /** Passes on what is waiting, now. */
  flush(): void {
    if (!this.#pending) return;
    this.drop();
    this.#deliver(this.#latest as T);
  }

  drop(): void {
    this.#pending?.cancel();
    this.#pending = undefined;
  }
}
