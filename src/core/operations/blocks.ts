// Python's `async with` forms: each runs a block of the caller's, with something around or beside it.
import { checkFunction } from '../../util/check.js';
import { forgo } from '../runtime/children.js';
import type { Fiber } from '../runtime/fiber.js';
import type { Outcome } from '../runtime/invoke.js';
import { type Job, type JobBody, jobOf, type JobOperation, type JobResult } from '../runtime/job.js';
import type { Operation, Steps } from '../runtime/operation.js';
import { openScope, type Scope } from '../runtime/scope.js';

/** A block that gets the job that runs beside it. */
export type Block<T> = (job: Job<T>) => Steps<unknown> | {} | null | void;

/** What the block of `cancelScope` gets. */
export interface CancelScope {
  /** Cancels the block. The job goes on after it. */
  cancel(): void;
  /** True once `cancel()` has been called. */
  readonly cancelled: boolean;
}

/** Runs `other` beside the block. `endsBlock` says whether the way in which `other` has ended cancels the block. */
function beside<T>(
  name: string,
  other: JobBody,
  block: Block<T>,
  daemon: boolean,
  endsBlock: (other: Fiber) => boolean,
): JobOperation<T> {
  checkFunction(block, `The body of ${name}()`);
  const run = (scope: Scope): unknown => {
    const child = scope.add(other, (ended) => endsBlock(ended) && scope.close(), { daemon });
    const job = jobOf(child) as Job<T>;
    job.isValue = job !== other;
    return block(job);
  };
  return openScope(name, run, {
    racing: true,
    forgo: (environment) => forgo(other, environment),
    conclude: ({ children, wasClosed }) => ({ value: jobOf(children[0]!), children, block: !wasClosed }),
  }) as JobOperation<T>;
}

/**
 * Runs the block until it ends or `other` finishes, and cancels whichever is left. Gives the job of `other`,
 * whose `finished` says that the block was cut short.
 *
 * ```ts
 * const stop = yield* moveOnWhen(event(stopButton, 'clicked'), function* () { ... });
 * ```
 */
export function moveOnWhen<const B extends JobBody>(
  other: B,
  block: Block<JobResult<B>>,
): JobOperation<JobResult<B>> {
  return beside('moveOnWhen', other, block, true, (child) => child.finished);
}

/** Runs `other` beside the block, and cancels it when the block ends. Gives its job. */
export function runAsDaemon<const B extends JobBody>(
  other: B,
  block: Block<JobResult<B>>,
): JobOperation<JobResult<B>> {
  return beside('runAsDaemon', other, block, true, () => false);
}

/** Waits for `other` to finish or be cancelled, and then cancels the block if it still runs. Gives its job. */
export function runAsMain<const B extends JobBody>(
  other: B,
  block: Block<JobResult<B>>,
): JobOperation<JobResult<B>> {
  return beside('runAsMain', other, block, false, () => true);
}

/** Waits for both `other` and the block. Gives the job of `other`. */
export function waitAllWith<const B extends JobBody>(
  other: B,
  block: Block<JobResult<B>>,
): JobOperation<JobResult<B>> {
  return beside('waitAllWith', other, block, false, () => false);
}

/** Runs a block that can be cancelled by itself, from inside or outside. Gives its value, or `undefined` if it was. */
export function cancelScope<T>(block: (scope: CancelScope) => Steps<T>): Operation<T | undefined>;
export function cancelScope<R>(block: (scope: CancelScope) => R): Operation<Outcome<R> | undefined>;
export function cancelScope(block: (scope: CancelScope) => unknown): Operation<unknown> {
  checkFunction(block, 'The body of cancelScope()');
  return openScope(
    'cancelScope',
    (scope) =>
      block({
        cancel: () => scope.close(),
        get cancelled() {
          return scope.wasClosed;
        },
      }),
    { racing: true },
  );
}

/** Runs a block to its end even if the job is cancelled meanwhile. The job then stops right after the block. */
export function disableCancellation<T>(block: () => Steps<T>): Operation<T>;
export function disableCancellation<R>(block: () => R): Operation<Outcome<R>>;
export function disableCancellation(block: () => unknown): Operation<unknown> {
  checkFunction(block, 'The body of disableCancellation()');
  return openScope('disableCancellation', () => block(), { shielded: true });
}
