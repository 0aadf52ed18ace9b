// Time at a breakpoint must not count against a task's time limit, or as a stall. So each thread that is being debugged
// counts its pauses, through an inspector session of its own, and a limit leaves out the time in which a count changed.
import { isMainThread } from 'node:worker_threads';
import { attempt } from '../util/guard.js';
import { warnOfChange } from './changed.js';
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

/** Drops the counter of a worker that has ended. Its count stays in `pauseMark`, which must not change for that. */
export function retireCounter(counter: () => number): void {
  if (pauseCounters.delete(counter)) endedPauses += counter();
}

export function ownPauseCount(): number {
  return ownCount ?? 0;
}

/**
 * Makes a worker ready to be debugged. A thread is reached through the program's port, but a process has to open its
 * own. With `wait`, a process then waits until a debugger has attached, and that counts as a pause.
 */
export function prepareForDebugger(countPause: () => void, wait: boolean): void {
  const { open, url } = process.getBuiltinModule('node:inspector');
  // An editor that attaches to child processes has opened a port by now.
  if (isMainThread && !url()) {
    if (wait) countPause();
    open(0, '127.0.0.1', wait);
    if (wait) countPause();
  }
  watchPauses(countPause);
}

/** Calls `listener` when a debugger pauses this thread, and again when it lets it go on. */
function watchPauses(listener: () => void): void {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  const check = (error: Error | null): void => {
    if (error)
      warnOfChange("the inspector's Debugger domain", 'Time at a breakpoint may make a task time out.');
  };
  session.connect();
  session.on('Debugger.paused', listener).on('Debugger.resumed', listener);
  session.post('Debugger.enable', check);
  // Without this, a `debugger` statement would pause for this session even if no real debugger had attached.
  session.post('Debugger.setBreakpointsActive', { active: false }, check);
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
