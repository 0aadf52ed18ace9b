import { Action, action } from './action.js';
import type { Environment } from './environment.js';
import type { Fiber } from './fiber.js';
import { type Job, type JobBody, type JobResult, jobFor } from './job.js';
import { isThenable, type Operation, type Steps } from './operation.js';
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
export function spawn<T>(body: () => Steps<T>): Operation<Job<T>>;
export function spawn<const B extends JobBody>(body: B): Operation<Job<JobResult<B>>>;
export function spawn(body: JobBody): Operation<Job> {
  return action((resolve) => {
    const job = jobFor(body);
    // First, so that the parent gets the job even if the child's start cancels it.
    resolve(job);
    if (!job.fiber.ended) startChild(currentFiber(), job, body);
  });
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
  fiber.cancel();
}

/** An operation that never starts needs nothing, but a promise is already under way and may yet reject. */
export function forgo(operation: unknown, environment: Environment): void {
  if (operation instanceof Action) operation.forgo?.(environment);
  else if (Array.isArray(operation)) for (const inner of operation) forgo(inner, environment);
  else if (isThenable(operation) && !(Symbol.iterator in operation)) abandon(operation, environment);
}
