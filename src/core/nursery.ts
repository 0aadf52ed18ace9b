import { checkBoolean, checkFunction, checkOptions } from './check.js';
import { nameOf } from './describe.js';
import { InvalidStateError } from './errors.js';
import type { Outcome } from './invoke.js';
import { type Job, JOB_CHECKS, type JobBody, type JobOptions, type JobResult, jobFor } from './job.js';
import { FIELDS, printFields } from './label.js';
import type { Operation, Steps } from './operation.js';
import { openScope, type Scope } from './scope.js';

/** The options of `nursery.start`. */
export interface NurseryStartOptions extends JobOptions {
  /** A daemon is not waited for: it is cancelled once the body and all other children have ended. */
  daemon?: boolean;
}

/** Starts children of the block that `openNursery` runs. It can be passed around. */
export class Nursery {
  readonly #scope: Scope;

  /** @internal */
  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** True once it has been closed, cancelled or left. */
  get closed(): boolean {
    return this.#scope.wasClosed || this.#scope.fiber.stopping;
  }

  /** Starts a child inside this call. If the child fails, the block and the other children are cancelled. */
  start<T>(body: () => Steps<T>, options?: NurseryStartOptions): Job<T>;
  start<const B extends JobBody>(body: B, options?: NurseryStartOptions): Job<JobResult<B>>;
  start(body: JobBody, options: NurseryStartOptions = {}): Job {
    checkOptions('nursery.start()', options, { daemon: checkBoolean, ...JOB_CHECKS });
    // A block that has been cancelled from outside runs on to its next yield, and is not at fault.
    if (this.#scope.wasClosed || this.#scope.fiber.ended) {
      throw new InvalidStateError(
        'The nursery is closed, so nothing can start in it. Check nursery.closed first.',
      );
    }
    const job = jobFor(body, options);
    this.#scope.start(job.fiber, body, options.daemon);
    return job;
  }

  /** Cancels the block and all its children. `openNursery` then gives `undefined`. */
  close(): void {
    this.#scope.close();
  }

  /** @internal */
  [FIELDS](): object {
    return {
      closed: this.closed,
      children: [...this.#scope.fiber.children].filter((child) => !child.isScope).map(nameOf),
    };
  }
}

printFields(Nursery);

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
  return openScope('openNursery', (scope) => body(new Nursery(scope)));
}
