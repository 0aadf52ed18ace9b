// Where in the program each job waits. Nothing is recorded unless the debug mode is on.
import type { Action } from '../core/runtime/action.js';
import { blocksOf } from '../core/runtime/describe.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { ownerOf } from '../core/runtime/promise-owners.js';
import { currentOwner, running } from '../core/runtime/running.js';
import { nearestFrame, placeOf, type StackFrame } from './frames.js';

const madeAt = new WeakMap<object, StackFrame>();
/** The `yield*` that each fiber has reached, until that comes to a wait. */
const reached = new WeakMap<Fiber, StackFrame>();
const waitsAt = new WeakMap<Fiber, StackFrame | undefined>();
/** Where the async functions of each fiber last made a promise, as each `await` does. */
const awaitsAt = new WeakMap<Fiber, StackFrame>();

export function noteMade(operation: object, frame: StackFrame): void {
  madeAt.set(operation, frame);
}

/** After a plain `yield` the generator is off the stack, so the place where the operation was made has to do. */
export function noteDelegated(operation: object): void {
  const { fiber } = running;
  const frame = fiber && (nearestFrame() ?? madeAt.get(operation));
  if (frame) reached.set(fiber, frame);
}

export function noteWaiting(action: Action<unknown>): void {
  const fiber = running.fiber!;
  waitsAt.set(fiber, reached.get(fiber) ?? madeAt.get(action));
  reached.delete(fiber);
}

export function notePromise(): void {
  const owner = currentOwner();
  const frame = owner && nearestFrame();
  if (frame) awaitsAt.set(owner, frame);
}

/** The innermost place that is known, among the blocks that the fiber is in. */
export function placeOfWait(job: Fiber): string | undefined {
  for (const fiber of blocksOf(job).reverse()) {
    const owner = ownerOf(fiber.wait?.target);
    const frame = waitsAt.get(fiber) ?? (owner && awaitsAt.get(owner));
    if (frame) return placeOf(frame);
  }
  return undefined;
}
