import { Action } from './action.js';
import type { JobBody } from './job.js';
import { toGenerator } from './job-body.js';
import type { Operation } from './operation.js';
import { currentFiber } from './running.js';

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
