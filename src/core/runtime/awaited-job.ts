// An operation that an async function awaits, such as a dialog, runs as a job of its own. That job is cancelled with the
// job which the function belongs to.
import { Cancelled } from './errors.js';
import type { Fiber } from './fiber.js';
import { cancelOnAbort, Job } from './job.js';
import type { Operation } from './operation.js';
import { awaitingFiber, noteCancellation } from './promise-wait.js';
import { neverUnhandled } from './quiet-rejections.js';
import { currentOwner, running } from './running.js';

/**
 * The fiber that the running code belongs to. That is the one which started it, unless its promise has been handed to
 * another, as in `race(ask(), sleep(5000))` or `engine.start(ask())`.
 */
export function callingFiber(): Fiber | undefined {
  return running.fiber ?? awaitingFiber() ?? currentOwner();
}

/** Runs an operation for the async code of `caller`. `start` starts its job, unless `caller` has been cancelled. */
export async function runForCaller<T>(
  operation: Operation<T>,
  caller: Fiber | undefined,
  start: (job: Job<T>) => unknown,
): Promise<T> {
  const job = new Job<T>(operation);
  let cancelledWith: Fiber | undefined;
  const follow = (fiber: Fiber | undefined): void => {
    if (!fiber || job.fiber.ended) return;
    job.fiber.onEnd(() => {
      if (fiber.cancelAsked) cancelledWith = fiber;
    });
    cancelOnAbort(job, fiber.signal);
    // The async code that a child leaves behind goes on as its parent's.
    const heir = fiber.parent?.main;
    if (heir && !job.fiber.ended) job.fiber.onEnd(fiber.onEnd(() => follow(heir)));
  };
  follow(caller);
  if (!job.cancelled) start(job);
  if (!job.fiber.ended) {
    // A function that asks before its first await has yet to return its promise, so nobody could wait for that so far.
    await undefined;
    follow(awaitingFiber());
  }
  try {
    return await job;
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    const thrown = cancelledWith ? new Cancelled(undefined, cancelledWith.abort) : error;
    if (cancelledWith) noteCancellation(thrown, cancelledWith);
    throw neverUnhandled(thrown, job.fiber.environment);
  }
}
