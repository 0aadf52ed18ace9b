import type { FunctionReference } from '../functions/reference.js';

const averages = new WeakMap<FunctionReference, { milliseconds: number }>();

/** How long a call of this function has been taking. One that was never timed counts as endless. */
export function costOf(reference: FunctionReference): number {
  return averages.get(reference)?.milliseconds ?? Infinity;
}

export function recordCost(reference: FunctionReference, milliseconds: number): void {
  const average = averages.get(reference);
  if (average) average.milliseconds += (milliseconds - average.milliseconds) / 4;
  else averages.set(reference, { milliseconds });
}

export function forgetCost(reference: FunctionReference): void {
  averages.delete(reference);
}
