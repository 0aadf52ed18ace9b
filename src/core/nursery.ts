import { Action, action } from './action.js';
import { checkBoolean, checkFunction, checkOptions } from './check.js';
import type { Environment } from './environment.js';
import { Cancelled, InvalidStateError } from './errors.js';
import type { Fiber } from './fiber.js';
import { invoke, type Outcome } from './invoke.js';
import { checkSignal, type Job, type JobBody, type JobOptions, type JobResult, jobFor } from './job.js';
import type { Operation, Steps } from './operation.js';
import { currentFiber } from './running.js';
import { startChild } from './spawn.js';

/** The options of `nursery.start`. */
export interface NurseryStartOptions extends JobOptions {
  /** A daemon is not waited for: it is cancelled once the body and all other children have ended. */
  daemon?: boolean;
}

/** Starts children of the block that `openNursery` runs. It can be passed around. */
export class Nursery {
  readonly #fiber: Fiber;
  #waitedFor = 0;
  #onAllEnded: (() => void) | undefined;
  #closed = false;

  /** @internal */
  constructor(fiber: Fiber) {
    this.#fiber = fiber;
  }

  /** True once it has been closed, cancelled or left. */
  get closed(): boolean {
    return this.#closed || this.#fiber.stopping;
  }

  /** Starts a child inside this call. If the child fails, the block and the other children are cancelled. */
  start<T>(body: () => Steps<T>, options?: NurseryStartOptions): Job<T>;
  start<const B extends JobBody>(body: B, options?: NurseryStartOptions): Job<JobResult<B>>;
  start(body: JobBody, options: NurseryStartOptions = {}): Job {
    checkOptions('nursery.start()', options, { daemon: checkBoolean, signal: checkSignal });
    // A block that has been cancelled from outside runs on to its next yield, and is not at fault.
    if (this.#closed || this.#fiber.ended) {
      throw new InvalidStateError(
        'The nursery is closed, so nothing can start in it. Check nursery.closed first.',
      );
    }
    return this.add(body, undefined, options);
  }

  /** Cancels the block and all its children. `openNursery` then gives `undefined`. */
  close(): void {
    this.#closed = true;
    this.#fiber.cancel();
  }

  /** @internal `onEnd` comes before the nursery looks at whether any child is left. */
  add(body: unknown, onEnd?: (job: Job) => void, { daemon = false, signal }: NurseryStartOptions = {}): Job {
    const job = jobFor(body, signal);
    if (job.fiber.ended) {
      onEnd?.(job);
      return job;
    }
    if (!daemon) this.#waitedFor++;
    startChild(this.#fiber, job, body, () => {
      onEnd?.(job);
      if (!daemon && --this.#waitedFor === 0) this.#onAllEnded?.();
    });
    return job;
  }

  /** @internal */
  *run(body: (nursery: Nursery) => unknown): Generator {
    const result: unknown = yield invoke(() => body(this));
    // A block that was cancelled while it ran must stop at a yield, or it would count as finished.
    if (this.#waitedFor > 0 || this.#fiber.stopping)
      yield* action((resolve) => void (this.#onAllEnded = resolve));
    return result;
  }

  /** @internal */
  get wasClosed(): boolean {
    return this.#closed;
  }
}

/**
 * Runs a block that can start children, and waits until the block and all of them have ended. It gives the
 * block's value, or `undefined` if the nursery was closed.
 *
 * ```ts
 * yield* openNursery(function* (nursery) {
 *   nursery.start(spinner(), { daemon: true });
 *   for (const url of urls) nursery.start(download(url));
 * });
 * ```
 */
export function openNursery<T>(body: (nursery: Nursery) => Steps<T>): Operation<T | undefined>;
export function openNursery<R>(body: (nursery: Nursery) => R): Operation<Outcome<R> | undefined>;
export function openNursery(body: (nursery: Nursery) => unknown): Operation<unknown> {
  checkFunction(body, 'The body of openNursery()');
  return scope(body);
}

export interface ScopeSettings {
  /** The block is not cancelled with its parent, which waits for it. */
  readonly shielded?: boolean;
  readonly forgo?: (environment: Environment) => void;
}

/** Runs a block as a child job of its own, so that it can be cancelled alone. Every combinator is one of these. */
export function scope<T>(
  body: (nursery: Nursery) => unknown,
  { shielded = false, forgo }: ScopeSettings = {},
): Operation<T> {
  return new Action((resolve, reject) => {
    const parent = currentFiber();
    let nursery: Nursery | undefined;
    function* block(): Generator {
      return yield* (nursery = new Nursery(child)).run(body);
    }
    const child: Fiber = parent.adopt(block());
    child.makeScope(shielded);
    child.onEnd(() => {
      if (child.state === 'failed' && parent.cancelAsked) parent.errors.push(child.outcome);
      else if (child.state === 'failed') reject(child.outcome);
      else if (child.state === 'finished' || nursery?.wasClosed) resolve(child.outcome as T);
      else reject(new Cancelled());
    });
    child.start(parent.environment);
  }, forgo);
}
