import { isMainThread } from 'node:worker_threads';
import { watchPauses } from '../../platform/breakpoints.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';

/** The program is being debugged. A thread is reached through the program's port, and a process needs its own. */
export function prepareForDebugger(state: SharedWorkerState, wait: boolean): void {
  const inspector = process.getBuiltinModule('node:inspector');
  // An editor that attaches to child processes has opened one by now.
  if (isMainThread && !inspector.url()) {
    if (wait) state.countPause();
    inspector.open(0, '127.0.0.1', wait);
    if (wait) state.countPause();
  }
  watchPauses(() => state.countPause());
}
