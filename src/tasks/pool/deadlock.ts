// Tasks that wait for the GUI thread keep their workers. If they fill the pool, and what they wait for needs a
// worker too, only one more worker can end the wait.
import { LimitError } from '../common/errors.js';
import type { Call } from './task-queue.js';
import type { PoolWorker } from './pool-worker.js';
import type { QueueSet } from './queue-set.js';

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
  return busy.length > 0 && busy.every(({ current }) => current?.work.run?.exchange?.isWaiting);
}

/**
 * If all busy workers wait for the GUI thread, finds the queued task that they may be waiting for. The best guess is a
 * task that cannot wait for the GUI thread itself. The next best is the one with the longest chain of requests behind
 * it. A task that no request has started, and whose function they already run, would only wait with them.
 */
export function findUnblocker(workers: Iterable<PoolWorker>, queues: QueueSet): Call | undefined {
  if (!allWaitForGui(workers)) return undefined;
  const running = new Set([...workers].map(({ current }) => current?.callee));
  let deepest: { readonly call: Call; readonly depth: number } | undefined;
  const cannotWait = queues.find((call) => {
    const depth = call.work.run?.exchange?.depth;
    if (depth === undefined) return true;
    if ((depth > 0 || !running.has(call.callee)) && depth > (deepest?.depth ?? -1)) deepest = { call, depth };
    return false;
  });
  return cannotWait ?? deepest?.call;
}
