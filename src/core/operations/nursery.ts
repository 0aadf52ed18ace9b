import { checkBoolean, checkFunction, checkOptions } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { FIELDS, printFields } from '../../util/label.js';
import { nameOf } from '../runtime/describe.js';
import type { Outcome } from '../runtime/invoke.js';
import {
  type Job,
  JOB_CHECKS,
  type JobBody,
  type JobOptions,
  type JobResult,
  jobFor,
} from '../runtime/job.js';
import type { Operation, Steps } from '../runtime/operation.js';
import { openScope, type Scope } from '../runtime/scope.js';
import { type Ready, startUntilReady } from './ready.js';

/** The options of `nursery.start` and `nursery.startAndWait`. */
export interface NurseryStartOptions extends JobOptions {
  /** A daemon is not waited for: it is cancelled once the body and all other children have ended. */
  daemon?: boolean;
}

const START_CHECKS = { daemon: checkBoolean, ...JOB_CHECKS };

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
    checkOptions('nursery.start()', options, START_CHECKS);
    this.#checkOpen();
    const job = jobFor(body, options);
    this.#scope.start(job.fiber, body, { daemon: options.daemon });
    return job;
  }

  /**
   * Starts a child, waits until that calls `ready(value)`, and gives the value. Until then, the child's error is
   * thrown here, and cancelling this wait cancels the child. From then on it is a child like any other.
   *
   * ```ts
   * const port = yield* nursery.startAndWait(function* (ready: Ready<number>) {
   *   const server = yield* listen();
   *   ready(server.port);
   *   yield* serve(server);
   * });
   * ```
   */
  startAndWait<T = void>(
    body: (ready: Ready<T>) => Steps<unknown> | {} | null | void,
    options: NurseryStartOptions = {},
  ): Operation<T> {
    checkFunction(body, 'The body of nursery.startAndWait()');
    checkOptions('nursery.startAndWait()', options, START_CHECKS);
    return openScope('nursery.startAndWait', () => {
      this.#checkOpen();
      return startUntilReady(this.#scope, body, options);
    });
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

  #checkOpen(): void {
    // A block that has been cancelled from outside runs on to its next yield, and is not at fault.
    if (this.#scope.wasClosed || this.#scope.fiber.ended) {
      throw new InvalidStateError(
        'The nursery is closed, so nothing can start in it. Check nursery.closed first.',
      );
    }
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
