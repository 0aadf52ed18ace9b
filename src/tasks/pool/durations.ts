import type { FunctionReference } from '../functions/reference.js';

const averages = new WeakMap<FunctionReference, { milliseconds: number }>();

/** How long a call of this function has been taking. One that was never timed counts as endless. */
export function costOf(reference: FunctionReference): number {
  return averages.get(reference)?.milliseconds ?? Infinity;
}

/** `count` calls have taken this long in all. Each call has a weight of a quarter. */
export function recordCost(reference: FunctionReference, milliseconds: number, count: number): void {
  const each = milliseconds / count;
  const average = averages.get(reference);
  if (average) average.milliseconds += (each - average.milliseconds) * (1 - 0.75 ** count);
  else averages.set(reference, { milliseconds: each });
}

export function forgetCost(reference: FunctionReference): void {
  averages.delete(reference);
}
