import { inspect } from 'node:util';
import { checkFunction } from '../../util/check.js';
import { LABEL, labelIn } from '../../util/label.js';
import { debugHooks } from './debug-hooks.js';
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

/** What a job is waiting for. */
export interface Wait {
  /** Such as `Queue.get`. Default: the target's label. */
  readonly label?: string;
  /** The job, task, promise or lock, or the time of a sleep. */
  readonly target?: unknown;
  /** Called in place of `begin` when the job has been cancelled, for work that is under way regardless. */
  readonly forgo?: (environment: Environment) => void;
}

export function labelOfWait({ label, target }: Wait): string {
  return label ?? labelIn(target)!;
}

/** The only thing that suspends a job. Every other operation comes down to one of these. */
export class Action<T> implements Operation<T> {
  readonly begin: Begin<T>;
  readonly wait: Wait;

  constructor(wait: Wait, begin: Begin<T>) {
    this.begin = begin;
    this.wait = wait;
    debugHooks?.made(this);
  }

  get [LABEL](): string {
    return labelOfWait(this.wait);
  }

  [Symbol.iterator](): Iterator<unknown, T, T> {
    debugHooks?.delegated(this);
    return new OneYield<T>(this);
  }

  [inspect.custom](): string {
    return `[Operation: ${this[LABEL]}]`;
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

const CALLBACK: Wait = { label: 'action' };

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
  return new Action(CALLBACK, begin);
}
