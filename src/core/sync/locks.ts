import { checkAmount, checkFunction } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { FIELDS, printFields } from '../../util/label.js';
import { WaitList } from '../../util/wait-list.js';
import { deferIn } from '../operations/defer.js';
import { Action } from '../runtime/action.js';
import { nameOf } from '../runtime/describe.js';
import type { Fiber } from '../runtime/fiber.js';
import type { Outcome } from '../runtime/invoke.js';
import type { Operation, Steps } from '../runtime/operation.js';
import { Routine } from '../runtime/routine.js';
import { currentFiber } from '../runtime/running.js';
import { openScope } from '../runtime/scope.js';
import { Taken } from '../runtime/taken.js';

/** The fiber that has acquired each lock. */
export const holders: WeakMap<object, Fiber> = new WeakMap();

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
    return new Action<void>({ label: `${this.#kind}.acquire`, target: this }, (resolve) => {
      const fiber = currentFiber();
      const take = (): void => {
        if (this instanceof Lock) holders.set(this, fiber);
        resolve(new Taken(undefined, () => this.#pass()));
      };
      if (this.#value === 0) return this.#waiters.add(take);
      this.#value--;
      return take();
    });
  }

  /** Gives a turn back. The next waiter goes on inside this call. */
  release(): void {
    this.#pass();
  }

  /** @internal */
  [FIELDS](): object {
    const waiting = this.#waiters.size;
    if (!(this instanceof Lock)) return { value: this.#value, waiting };
    const holder = holders.get(this);
    return { locked: this.locked, holder: holder && nameOf(holder.main), waiting };
  }

  get #kind(): string {
    return this instanceof Lock ? 'Lock' : 'Semaphore';
  }

  #pass(): void {
    holders.delete(this);
    const next = this.#waiters.shift();
    if (next) next();
    else this.#value++;
  }

  /** Acquires it, runs the block, and releases it however the block ends. Gives the block's value. */
  hold<T>(block: () => Steps<T>): Operation<T>;
  hold<R>(block: () => R): Operation<Outcome<R>>;
  hold(block: () => unknown): Operation<unknown> {
    checkFunction(block, 'The body of hold()');
    return new Routine(`${this.#kind}.hold`, () => this.#holding(block));
  }

  *#holding(block: () => unknown): Generator {
    yield* this.acquire();
    try {
      return yield* openScope(`${this.#kind}.hold`, () => {
        const returned = block();
        // Cancelling cannot stop an async function, so the turn lasts until it is over.
        if (returned instanceof Promise) deferIn(currentFiber(), () => Promise.allSettled([returned]));
        return returned;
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

printFields(Semaphore);
