import { InvalidStateError } from '../../util/errors.js';
import { FIELDS, printFields } from '../../util/label.js';
import { WaitList } from '../../util/wait-list.js';
import { Action } from '../runtime/action.js';
import type { Operation } from '../runtime/operation.js';

/** Something that jobs wait for. It keeps no state: a wait ends only at the next `fire`. */
export class StatelessEvent<T = void> {
  readonly #waiters = new WaitList<(value: T) => void>();

  /** Resumes the waiting jobs, in order, inside this call. One that waits again gets the next `fire`. */
  fire(value: T): void {
    for (const resume of this.#waiters.drain()) resume(value);
  }

  /** Waits for the next `fire`, and gives its value. */
  wait(): Operation<T> {
    return new Action({ label: 'StatelessEvent.wait' }, (resolve) => this.#waiters.add(resolve));
  }

  /** @internal */
  [FIELDS](): object {
    return { waiting: this.#waiters.size };
  }
}

/** Like `StatelessEvent`, for one waiter at a time. A second gets `InvalidStateError`. */
export class ExclusiveEvent<T = void> {
  #resume: ((value: T) => void) | undefined;

  /** Resumes the waiting job, if there is one, inside this call. */
  fire(value: T): void {
    this.#resume?.(value);
  }

  /** Waits for the next `fire`, and gives its value. */
  wait(): Operation<T> {
    return new Action({ label: 'ExclusiveEvent.wait' }, (resolve) => {
      if (this.#resume) {
        throw new InvalidStateError(
          'Another job is waiting for this ExclusiveEvent. For several, use a StatelessEvent.',
        );
      }
      this.#resume = resolve;
      return () => (this.#resume = undefined);
    });
  }

  /** @internal */
  [FIELDS](): object {
    return { waiting: this.#resume ? 1 : 0 };
  }
}

/** An event that stays fired until `clear()`. Meanwhile a wait ends at once. */
export class StatefulEvent<T = void> {
  readonly #waiters = new WaitList<(value: T) => void>();
  #fired: { readonly value: T } | undefined;

  /** Whether it has been fired since it was made or cleared. */
  get isFired(): boolean {
    return this.#fired !== undefined;
  }

  /** The value that it was fired with. Throws `InvalidStateError` unless it is fired. */
  get params(): T {
    if (this.#fired) return this.#fired.value;
    throw new InvalidStateError('The event has not been fired, so it has no value. Check isFired first.');
  }

  /** Resumes the waiting jobs, in order, inside this call. Does nothing if it is fired. */
  fire(value: T): void {
    if (!this.#fired) this.fireOrRefire(value);
  }

  /** Replaces the value. Does nothing unless it is fired. */
  refire(value: T): void {
    if (this.#fired) this.fireOrRefire(value);
  }

  /** Fires it whatever its state. */
  fireOrRefire(value: T): void {
    this.#fired = { value };
    for (const resume of this.#waiters.drain()) resume(value);
  }

  /** Makes waits wait again. */
  clear(): void {
    this.#fired = undefined;
  }

  /** Gives the value, waiting for it if it is not fired. */
  wait(): Operation<T> {
    return new Action({ label: 'StatefulEvent.wait' }, (resolve) =>
      this.#fired ? resolve(this.#fired.value) : this.#waiters.add(resolve),
    );
  }

  /** @internal */
  [FIELDS](): object {
    return { isFired: this.isFired, params: this.#fired?.value, waiting: this.#waiters.size };
  }
}

printFields(StatelessEvent, ExclusiveEvent, StatefulEvent);
