// Tasks that wait for the GUI thread keep their workers. If they fill the pool, and what they wait for needs a
// worker too, only one more worker can end the wait.
import { LimitError } from '../common/errors.js';
import type { PoolWorker } from './pool-worker.js';
import type { TaskQueue, TaskRange } from './task-queue.js';

/** The most workers that are added past the cap. */
export const MAX_EXTRA = 16;

export function deadlockError(label: string, cap: number): LimitError {
  return new LimitError(
    `The task ${label} cannot get a worker, because all of them run tasks that are waiting for the GUI thread. ` +
      `The pool is already ${MAX_EXTRA} workers past its limit of ${cap}. Raise maxThreads or maxProcesses.`,
  );
}

/** Whether some of these workers have a task, and all of those tasks wait for the GUI thread. */
function allWaitForGui(workers: Iterable<PoolWorker>): boolean {
  const busy = [...workers].filter((worker) => worker.load > 0);
  return busy.length > 0 && busy.every(({ current }) => current!.submission.list.work?.run?.isWaiting);
}

/**
 * If all busy workers wait for the GUI thread, finds the queued task that they may be waiting for. The best guess is a
 * task that cannot wait for the GUI thread itself. The next best is the one with the longest chain of requests behind
 * it. A task that no request has started, and whose function they already run, would only wait with them.
 */
export function findUnblocker(
  workers: Iterable<PoolWorker>,
  queues: Iterable<TaskQueue>,
): TaskRange | undefined {
  if (!allWaitForGui(workers)) return undefined;
  const running = new Set([...workers].map(({ current }) => current?.reference));
  let best: TaskRange | undefined;
  for (const queue of queues) {
    for (const range of queue.demand > 0 ? queue.ranges() : []) {
      const run = range.submission.list.work?.run;
      if (!range.reference) continue;
      if (!run?.mayWait) return range;
      const couldHelp = run.depth > 0 || !running.has(range.reference);
      if (couldHelp && run.depth > (best?.submission.list.work?.run?.depth ?? -1)) best = range;
    }
  }
  return best;
}
