import { Action, action } from './action.js';
import type { Environment } from './environment.js';
import type { Fiber } from './fiber.js';
import { type Job, type JobBody, type JobOperation, type JobResult, jobFor } from './job.js';
import { noteUse } from './never-run.js';
import { isThenable, type Steps } from './operation.js';
import { currentFiber } from './running.js';
import { abandon, accountFor } from './until.js';

/**
 * Starts a child of the current job, and gives it without waiting. The child is cancelled when the job ends.
 * If it fails, the job is cancelled and fails with its error. To catch that, use `openNursery`.
 *
 * ```ts
 * yield* spawn(spinner());
 * yield* new Task(compress, path);
 * ```
 */
export function spawn<T>(body: () => Steps<T>): JobOperation<T>;
export function spawn<const B extends JobBody>(body: B): JobOperation<JobResult<B>>;
export function spawn(body: JobBody): JobOperation<unknown> {
  return action<Job>((resolve) => {
    const job = jobFor(body);
    job.isValue = job !== body;
    // First, so that the parent gets the job even if the child's start cancels it.
    resolve(job);
    if (!job.fiber.ended) startChild(currentFiber(), job, body);
  }) as JobOperation<unknown>;
}

/** Starts a job under `parent`, which fails if it does. Under a parent that is stopping, it is cancelled unstarted. */
export function startChild(parent: Fiber, job: Job, body: unknown, onEnd?: () => void): void {
  const { fiber } = job;
  fiber.supervisor = () => {
    if (fiber.state === 'failed') {
      accountFor(fiber.outcome);
      parent.errors.push(fiber.outcome);
      parent.cancel();
    }
    onEnd?.();
  };
  if (!parent.stopping) return parent.adoptFiber(fiber).start(parent.environment);
  forgo(body, parent.environment);
  fiber.cancel(parent.abort);
}

/** An operation that never starts needs nothing, but a promise is already under way and may yet reject. */
export function forgo(operation: unknown, environment: Environment): void {
  noteUse(operation);
  if (operation instanceof Action) operation.forgo?.(environment);
  else if (Array.isArray(operation)) for (const inner of operation) forgo(inner, environment);
  else if (!(Symbol.iterator in Object(operation)) && isThenable(operation)) abandon(operation, environment);
}
