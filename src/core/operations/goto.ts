import { Action } from '../runtime/action.js';
import { toGenerator } from '../runtime/job-body.js';
import type { JobBody } from '../runtime/job.js';
import type { Operation } from '../runtime/operation.js';
import { currentFiber } from '../runtime/running.js';

/**
 * Replaces the current job's body, in constant memory. The `finally` blocks of the old body run first. The job
 * keeps its children, streams and deferred clean-up, and its result is the new body's.
 *
 * ```ts
 * function* menu(): Operation<void> {
 *   yield* event(playButton, 'clicked');
 *   yield* goto(game());
 * }
 * ```
 */
export function goto(body: JobBody): Operation<never> {
  return new Action<never>({ label: 'goto' }, (resolve) => {
    resolve(undefined as never);
    currentFiber().replaceBody(toGenerator(body));
  });
}
