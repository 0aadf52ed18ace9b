import type { FunctionReference } from '../functions/reference.js';
import type { TaskRange } from './task-queue.js';

/** No call should wait behind one that takes this long. */
export const SLOW_MS = 15;

const averages = new WeakMap<FunctionReference, { milliseconds: number }>();

/** How long a call of this function has been taking. One that was never timed counts as endless. */
export function durationOf(reference: FunctionReference): number {
  return averages.get(reference)?.milliseconds ?? Infinity;
}

/**
 * How long each task of a range is expected to take, for making batches. One that can wait for the GUI thread may take
 * any time, and one that moves its buffers could not be taken back, so those go alone.
 */
export function estimate({ submission, reference }: TaskRange): number {
  const { work } = submission.list;
  return !reference || work?.run?.mayWait || work?.options?.transfer ? Infinity : durationOf(reference);
}

/** Records that `count` calls have taken this long in all. Each moves the average a quarter of the way to its time. */
export function recordDuration(reference: FunctionReference, milliseconds: number, count: number): void {
  const each = milliseconds / count;
  const average = averages.get(reference);
  if (average) average.milliseconds += (each - average.milliseconds) * (1 - 0.75 ** count);
  else averages.set(reference, { milliseconds: each });
}

export function forgetDuration(reference: FunctionReference): void {
  averages.delete(reference);
}
