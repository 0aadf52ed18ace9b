// Tasks that wait for the GUI thread keep their workers. If they fill the pool, and what they wait for needs a
// worker too, only one more worker can end the wait.
import { LimitError } from '../common/errors.js';
import type { Lane } from './task-queue.js';
import type { PoolWorker } from './pool-worker.js';
import type { Span } from './submission.js';

/** The most workers that are added past the cap. */
export const MAX_EXTRA = 16;

export function deadlockError(label: string, cap: number): LimitError {
  return new LimitError(
    `The task ${label} can get no worker: tasks that wait for the GUI thread have taken the pool's cap of ${cap}, ` +
      `and ${MAX_EXTRA} more. Raise maxThreads or maxProcesses.`,
  );
}

/** Whether some of these workers have a task, and all of those tasks wait for the GUI thread. */
function allWaitForGui(workers: Iterable<PoolWorker>): boolean {
  const busy = [...workers].filter((worker) => worker.load > 0);
  return busy.length > 0 && busy.every(({ current }) => current!.order.series.talk?.isWaiting);
}

/**
 * If all do, the waiting task that they may be waiting for. One that cannot wait itself is the best guess, then the
 * one that the most requests have led to. More of what they are running would only wait with them.
 */
export function findUnblocker(workers: Iterable<PoolWorker>, lanes: Iterable<Lane>): Span | undefined {
  if (!allWaitForGui(workers)) return undefined;
  const running = new Set([...workers].map(({ current }) => current?.reference));
  let best: Span | undefined;
  for (const lane of lanes) {
    for (const span of lane.demand > 0 ? lane.spans() : []) {
      const { talk } = span.order.series;
      if (!span.reference) continue;
      if (!talk?.mayWait) return span;
      const couldHelp = talk.depth > 0 || !running.has(span.reference);
      if (couldHelp && talk.depth > (best?.order.series.talk!.depth ?? -1)) best = span;
    }
  }
  return best;
}
