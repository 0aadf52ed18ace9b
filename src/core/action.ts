import { checkFunction } from './check.js';
import type { Environment } from './environment.js';
import { warnIfAwaited } from './never-run.js';
import type { Operation } from './operation.js';
import type { Taken } from './taken.js';

/** Begins a wait, and may return the function that undoes it. */
export type ActionBody<T> = (
  resolve: (value: T) => void,
  reject: (error: unknown) => void,
) => void | (() => void);

/** The library's own waits may also say that they have taken their value from somewhere. */
export type Resolve<T> = (value: T | Taken<T>) => void;
type Begin<T> = (resolve: Resolve<T>, reject: (error: unknown) => void) => void | (() => void);

/** The only thing that suspends a job. Every other operation comes down to one of these. */
export class Action<T> implements Operation<T> {
  readonly begin: Begin<T>;
  /** Called in place of `begin` when the job has been cancelled, for work that is under way regardless. */
  readonly forgo: ((environment: Environment) => void) | undefined;

  constructor(begin: Begin<T>, forgo?: (environment: Environment) => void) {
    this.begin = begin;
    this.forgo = forgo;
  }

  [Symbol.iterator](): Iterator<unknown, T, T> {
    return new OneYield<T>(this);
  }
}

warnIfAwaited(Action);

/** Does what `function* () { return yield action; }` does, in a fraction of the time. */
class OneYield<T> implements Iterator<unknown, T, T> {
  #action: Action<T> | undefined;

  constructor(action: Action<T>) {
    this.#action = action;
  }

  next(answer?: T): IteratorResult<unknown, T> {
    const action = this.#action;
    this.#action = undefined;
    return { done: action === undefined, value: action ?? answer } as IteratorResult<unknown, T>;
  }

  return(value: T): IteratorResult<unknown, T> {
    this.#action = undefined;
    return { done: true, value };
  }

  throw(error: unknown): never {
    this.#action = undefined;
    throw error;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/**
 * Turns a callback into an operation. The job goes on inside the first call of `resolve` or `reject`.
 * The function that `begin` returns runs once when the wait ends, whether by a result or by cancellation.
 *
 * ```ts
 * const line = yield* action<string>((resolve) => {
 *   lines.on('line', resolve);
 *   return () => lines.off('line', resolve);
 * });
 * ```
 */
export function action<T = void>(begin: ActionBody<T>): Operation<T> {
  checkFunction(begin, 'The argument of action()');
  return new Action(begin);
}
