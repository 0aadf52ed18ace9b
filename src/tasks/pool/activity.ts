// What a pool is doing, worked out when somebody asks.
import { hasChores } from '../../time/slices.js';
import type { WorkerInfo } from '../common/channels.js';
import { nameOfTask } from '../common/errors.js';
import type { Call } from './task-queue.js';
import { findUnblocker } from './deadlock.js';
import type { PoolWorker } from './pool-worker.js';
import type { QueueSet } from './queue-set.js';
import type { WorkerSet } from './worker-set.js';

/** A worker, and what it is doing. */
export interface WorkerStats extends WorkerInfo {
  /** It is `paused` while a debugger holds it. */
  readonly state: 'starting' | 'idle' | 'running' | 'paused';
  /** The name of the task that it is running or loading, even if that has been cancelled. */
  readonly task: string | undefined;
}

/** @internal */
export interface Activity {
  readonly workers: WorkerStats[];
  readonly waiting: number;
}

/** @internal */
export function activityOf(
  { all }: WorkerSet,
  queues: QueueSet,
  claims: ReadonlyMap<PoolWorker, Call>,
): Activity {
  let waiting = queues.size;
  const busyQueues = new Set(queues.all);
  const workers = [...all].map((worker): WorkerStats => {
    const { info, link, ready, sent, loading } = worker;
    const reached = Math.max(sent.firstNumber, link.reached(sent.firstNumber));
    for (const { queue, number, isCancelled } of sent) {
      if (number > reached && !isCancelled) waiting++;
      busyQueues.add(queue);
    }
    const call = sent.at(reached) ?? (ready ? claims.get(worker) : undefined);
    const isAtWork = call !== undefined || loading !== undefined;
    const state = !ready ? 'starting' : link.atBreakpoint ? 'paused' : isAtWork ? 'running' : 'idle';
    return { ...info, state, task: call && nameOfTask(call.work.fn) };
  });
  for (const { group } of busyQueues) waiting += group?.countUnsubmitted() ?? 0;
  return { workers, waiting };
}

/**
 * @internal Whether any of a pool's tasks can go on by itself. None can if each waits for the GUI thread, or for a
 * worker whose task does.
 */
export function isWorking({ all, alive, cap }: WorkerSet, queues: QueueSet): boolean {
  if (hasChores() || alive > all.size) return true;
  const workers = [...all];
  if (workers.some((worker) => worker.link.paused || [...worker.sent].some(goesOnByItself))) return true;
  if (!queues.next) return false;
  return all.size < cap || !workers.every(isAsking) || findUnblocker(all, queues) !== undefined;
}

function hasRequests({ work }: Call): boolean {
  return (work.run?.exchange?.requests.length ?? 0) > 0;
}

function goesOnByItself(call: Call): boolean {
  return !call.isCancelled && !hasRequests(call);
}

function isAsking({ current }: PoolWorker): boolean {
  return current !== undefined && hasRequests(current);
}
