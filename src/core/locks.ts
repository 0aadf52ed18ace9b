import { action } from './action.js';
import { checkAmount, checkFunction } from './check.js';
import { defer } from './defer.js';
import { InvalidStateError } from './errors.js';
import { invoke, type Outcome } from './invoke.js';
import { scope } from './nursery.js';
import type { Operation, Steps } from './operation.js';
import { WaitList } from './wait-list.js';

/** Lets only so many jobs in at once. They get their turns in the order that they asked. */
export class Semaphore {
  readonly #waiters = new WaitList<() => void>();
  #value: number;

  constructor(value: number) {
    checkAmount(value, 'The value of a Semaphore');
    this.#value = value;
  }

  /** How many more can acquire it without waiting. */
  get value(): number {
    return this.#value;
  }

  /** Waits for a turn. A cancelled wait takes none. */
  acquire(): Operation<void> {
    return action((resolve) => {
      if (this.#value === 0) return this.#waiters.add(resolve);
      this.#value--;
      return resolve();
    });
  }

  /** Gives a turn back. The next waiter goes on inside this call. */
  release(): void {
    const next = this.#waiters.shift();
    if (next) next();
    else this.#value++;
  }

  /** Acquires it, runs the block, and releases it however the block ends. Gives the block's value. */
  hold<T>(block: () => Steps<T>): Operation<T>;
  hold<R>(block: () => R): Operation<Outcome<R>>;
  hold(block: () => unknown): Operation<unknown> {
    checkFunction(block, 'The body of hold()');
    return { [Symbol.iterator]: () => this.#holding(block) };
  }

  *#holding(block: () => unknown): Generator {
    yield* this.acquire();
    try {
      return yield* scope(function* () {
        const returned = block();
        // Cancelling cannot stop an async function, so the turn lasts until it is over.
        if (returned instanceof Promise) yield* defer(() => Promise.allSettled([returned]));
        return yield* invoke(() => returned);
      });
    } finally {
      this.release();
    }
  }
}

/** Lets one job in at a time. It is not re-entrant: a job that acquires it twice waits for itself. */
export class Lock extends Semaphore {
  constructor() {
    super(1);
  }

  /** Whether some job holds it. */
  get locked(): boolean {
    return this.value === 0;
  }

  /** Lets the next waiter go on, inside this call. Throws `InvalidStateError` if nobody holds it. */
  override release(): void {
    if (!this.locked)
      throw new InvalidStateError('The lock is not held. Release it once for each acquire, or use hold().');
    super.release();
  }
}
