import { combine, InvalidStateError } from '../../util/errors.js';
import { Action } from './action.js';
import { debugHooks } from './debug-hooks.js';
import { noteUse } from './never-run.js';
import { generatorOf, type Operation } from './operation.js';
import { ReturnResult } from './return-result.js';

/** A retry loop can catch the refusal and yield again for ever, so there is a last one. */
const MAX_REFUSALS = 8;

/** Gives the operation that a yielded value stands for, or throws. Such operations are built on fibers. */
export type Expand = (yielded: unknown) => Operation<unknown>;

/** The part of a fiber that its stack needs. */
interface Owner {
  readonly checkOperation: ((operation: unknown) => void) | undefined;
}

interface Call {
  readonly generator: Generator;
  /** False for the library's own operations, which `ReturnResult` passes through. */
  readonly returns: boolean;
}

/** The generators of one job, innermost last. A plain `yield` pushes one, so it uses no native stack. */
export class CallStack {
  /** What the innermost generator gets next; once the stack is empty, the outcome of the whole. */
  value: unknown;
  threw = false;
  /** True while the stack is at a yield that has not had its answer. A cancelled job stops only there. */
  yielded = true;
  readonly #calls: Call[];
  readonly #fiber: Owner;

  constructor(generator: Generator, fiber: Owner) {
    this.#fiber = fiber;
    this.#calls = [{ generator, returns: true }];
  }

  get empty(): boolean {
    return this.#calls.length === 0;
  }

  push(generator: Generator): void {
    this.#calls.push({ generator, returns: true });
    this.yielded = true;
  }

  give(value: unknown): void {
    this.value = value;
    this.threw = false;
  }

  /** Sets the error that the innermost generator is thrown next. One that is already due is kept beside it. */
  raise(error: unknown): void {
    this.value = this.threw ? combine([this.value, error]) : error;
    this.threw = true;
  }

  /** Begins what a generator has yielded. Gives the action to wait for, or nothing if there is more to step. */
  #call(yielded: unknown, expand: Expand): Action<unknown> | undefined {
    this.give(undefined);
    this.yielded = true;
    debugHooks?.yielded(yielded);
    noteUse(yielded);
    if (yielded instanceof Action) return yielded;
    try {
      this.#fiber.checkOperation?.(yielded);
      const generator = generatorOf(yielded);
      if (generator) this.#calls.push({ generator, returns: generator === yielded });
      else return this.#call(expand(yielded), expand);
    } catch (error) {
      this.raise(error);
    }
    return undefined;
  }

  /** Runs the innermost generator to its next yield or to its end. */
  step(expand: Expand): Action<unknown> | undefined {
    const { generator, returns } = this.#calls[this.#calls.length - 1]!;
    const { value, threw } = this;
    this.give(undefined);
    try {
      const step = threw ? generator.throw(value) : generator.next(value);
      if (!step.done) return this.#call(step.value, expand);
      this.give(step.value);
    } catch (error) {
      if (returns && error instanceof ReturnResult) this.give(error.result);
      else this.raise(error);
    }
    this.#calls.pop();
    this.yielded = false;
    return undefined;
  }

  /** Runs the `finally` blocks of all but the outermost `kept`, innermost first. What they throw goes to `errors`. */
  unwind(errors: unknown[], kept = 0): void {
    while (this.#calls.length > kept) {
      const call = this.#calls.pop()!;
      try {
        stop(call.generator, errors);
      } catch (error) {
        if (!(error instanceof ReturnResult)) errors.push(error);
      }
    }
  }
}

function stop(generator: Generator, errors: unknown[]): void {
  if (generator.return(undefined).done) return;
  const refusal = waitWhileCancelled();
  for (let i = 0; i < MAX_REFUSALS; i++) if (generator.throw(refusal).done) return;
  errors.push(refusal);
  for (let i = 0; i < MAX_REFUSALS; i++) if (generator.return(undefined).done) return;
}

export function waitWhileCancelled(): InvalidStateError {
  return new InvalidStateError(
    'A job that is being cancelled cannot wait in a finally block. ' +
      'Put clean-up that has to wait in yield* defer(function* () { ... }).',
  );
}
