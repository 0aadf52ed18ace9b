import { Action, type Wait } from '../runtime/action.js';
import { startChild } from '../runtime/children.js';
import { type Job, type JobBody, type JobOperation, type JobResult, jobFor } from '../runtime/job.js';
import type { Operation, Steps } from '../runtime/operation.js';
import { currentFiber } from '../runtime/running.js';

const SPAWN: Wait = { label: 'spawn' };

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
  const operation: Operation<Job> = new Action(SPAWN, (resolve) => {
    const job = jobFor(body);
    job.isValue = job !== body;
    // The wait is resolved first, so that the parent gets the job even if the child's start cancels the parent.
    resolve(job);
    if (!job.fiber.ended) startChild(currentFiber(), job.fiber, body);
  });
  return operation as JobOperation<unknown>;
}
