// Time at a breakpoint is nobody's fault. Each thread counts its own pauses, and limits start again after one.
import { attempt } from '../util/guard.js';
import { otherRuntime } from './runtime.js';

/** How often a thread has paused or gone on, for each thread that is being debugged. An odd count means paused. */
export const pauseCounters: Set<() => number> = new Set();

let inspector: typeof import('node:inspector') | false | undefined;
let ownCount: number | undefined;
let endedPauses = 0;

/** Whether a debugger can attach to this thread. From the first yes on, its pauses are counted. */
export function isDebugged(): boolean {
  inspector ??= (!otherRuntime() && attempt(() => process.getBuiltinModule('node:inspector'))) || false;
  if (!inspector || !inspector.url()) return false;
  if (ownCount === undefined) {
    ownCount = 0;
    pauseCounters.add(ownPauseCount);
    watchPauses(() => ownCount!++);
  }
  return true;
}

/** The worker has ended. Its pauses stay in the sum, which would otherwise change. */
export function retireCounter(counter: () => number): void {
  if (pauseCounters.delete(counter)) endedPauses += counter();
}

export function ownPauseCount(): number {
  return ownCount ?? 0;
}

/** Calls `listener` when a debugger pauses this thread, and again when it lets it go on. */
export function watchPauses(listener: () => void): void {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  session.on('Debugger.paused', listener).on('Debugger.resumed', listener).post('Debugger.enable');
  // Or a `debugger` statement would pause for this session alone.
  session.post('Debugger.setBreakpointsActive', { active: false });
}

/** A number that differs from an earlier one if any thread has been paused in between, or is now. */
export function pauseMark(): number {
  let sum = endedPauses;
  for (const counter of pauseCounters) {
    const count = counter();
    sum += count % 2 === 1 ? NaN : count;
  }
  return sum;
}

/** The least time until a limit that has met a pause is looked at again. */
export const AFTER_PAUSE_MS = 100;
