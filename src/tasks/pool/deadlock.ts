// Tasks that wait for the GUI thread keep their workers. If they fill the pool, and what they wait for needs a
// worker too, only one more worker can end the wait.
import type { Lane } from './lane.js';
import type { PoolWorker } from './pool-worker.js';
import type { Span } from './span.js';

/** Whether some of these workers have a task, and all of those tasks wait for the GUI thread. */
export function allWaitForGui(workers: Iterable<PoolWorker>): boolean {
  const busy = [...workers].filter((worker) => worker.load > 0);
  return busy.length > 0 && busy.every(({ current }) => current!.order.series.talk?.isWaiting);
}

/**
 * The waiting task that those workers may be waiting for. One that cannot wait itself is the best guess, then the
 * one that the most requests have led to. More of what they are running would only wait with them.
 */
export function findUnblocker(workers: Iterable<PoolWorker>, lanes: Iterable<Lane>): Span | undefined {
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
