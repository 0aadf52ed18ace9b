import { checkFunction } from '../../util/check.js';
import { action } from '../runtime/action.js';
import type { Fiber } from '../runtime/fiber.js';
import { invoke } from '../runtime/invoke.js';
import type { Operation } from '../runtime/operation.js';
import { Routine } from '../runtime/routine.js';
import { running, currentFiber } from '../runtime/running.js';

/**
 * Registers clean-up that may wait. It runs when the job ends, however it ends, after the `finally` blocks,
 * last registered first. It cannot be cancelled, and the job has not ended until it is over.
 *
 * ```ts
 * const file = yield* until(open(path));
 * yield* defer(function* () {
 *   yield* until(file.close());
 * });
 * ```
 */
export function defer(cleanUp: () => unknown): Operation<void> {
  checkFunction(cleanUp, 'The argument of defer()');
  return new Routine('defer', function* () {
    // This yields only if it must, so that it works even in the finally block of a cancelled job.
    deferIn(running.fiber ?? (yield* action<Fiber>((give) => give(currentFiber()))), cleanUp);
  });
}

export function deferIn(fiber: Fiber, cleanUp: () => unknown): void {
  (fiber.deferred ??= []).push(() => invoke(cleanUp));
}
