import { runJobsIfBlocked } from '../../engine/nested-loops.js';
import { type Pointer, toCallback } from './ffi.js';

const PERIOD_MS = 4;

/** A toolkit's functions for a timer. Each timer is cancelled once: if it fires, from inside its callback. */
export interface NativeTimers {
  set(ms: number, callback: Pointer, data: null): unknown;
  cancel(token: unknown): void;
}

/** A timer of a toolkit's own, which keeps jobs going in its menus and modal dialogs. One serves the whole process. */
export class LoopTimer {
  readonly #timers: NativeTimers;
  readonly #callback = toCallback(() => this.fire(), 'int', ['void *']);
  #token: unknown;
  #users = 0;

  constructor(timers: NativeTimers) {
    this.#timers = timers;
  }

  /** It runs until each user has called the returned function. */
  use(): () => void {
    let isUsed = true;
    this.#users++;
    this.#restart();
    return () => {
      if (isUsed) this.#users--;
      isUsed = false;
      this.#restart();
    };
  }

  /** For asking the toolkit what it waits for. If the answer included this timer, an idle window would never sleep. */
  hiddenFrom<T>(ask: () => T): T {
    this.#cancel();
    try {
      return ask();
    } finally {
      this.#restart();
    }
  }

  /** What `callback` does, for a timer that cannot call C. */
  fire(): 0 {
    // Before, for a job that opens another loop. And after, so that the toolkit gets its time however long this took.
    this.#restart();
    runJobsIfBlocked();
    this.#restart();
    return 0; // to GLib: do not repeat
  }

  #restart(): void {
    this.#cancel();
    if (this.#users > 0) this.#token = this.#timers.set(PERIOD_MS, this.#callback, null);
  }

  #cancel(): void {
    if (this.#token !== undefined) this.#timers.cancel(this.#token);
    this.#token = undefined;
  }
}
