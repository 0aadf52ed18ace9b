import { getOrAdd } from '../../util/get-or-add.js';
import type { FunctionReference } from '../functions/reference.js';

/** No call should wait behind one that takes this long. */
export const SLOW_MS = 15;

/** A task's function, as the pools know it. There is one of these for each reference. */
export class Callee {
  readonly reference: FunctionReference;
  /** A worker that has loaded one function of a module loads the others quickly. */
  readonly module: string;
  /** How long a call has been taking, in milliseconds. A function that was never timed counts as endless. */
  duration: number = Infinity;

  constructor(reference: FunctionReference) {
    this.reference = reference;
    this.module = reference.kind === 'source' ? reference.file : reference.url;
  }

  /** Records the time of one call, which moves the average a quarter of the way. */
  record(milliseconds: number): void {
    this.duration = this.duration < Infinity ? 0.75 * this.duration + 0.25 * milliseconds : milliseconds;
  }
}

const callees = new WeakMap<FunctionReference, Callee>();

export function calleeOf(reference: FunctionReference): Callee {
  return getOrAdd(callees, reference, () => new Callee(reference));
}
