// What a pool is doing, worked out when somebody asks.
import { hasChores } from '../../time/slices.js';
import type { WorkerInfo } from '../common/channels.js';
import { nameOfTask } from '../common/errors.js';
import { findUnblocker } from './deadlock.js';
import type { PoolWorker } from './pool-worker.js';
import type { QueueSet } from './queue-set.js';
import type { TaskRange } from './task-queue.js';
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
export function activityOf({ all }: WorkerSet, queues: QueueSet): Activity {
  let waiting = queues.size;
  const busyQueues = new Set(queues);
  const workers = [...all].map((worker): WorkerStats => {
    const { info, link, ready, sent } = worker;
    const first = sent.first?.call ?? 0;
    const call = Math.max(first, link.reached(first));
    for (const { submission, call: from, size } of sent) {
      if (!submission.cancelled) waiting += Math.max(0, from + size - Math.max(from, call + 1));
      busyQueues.add(submission.queue);
    }
    const range = sent.find(call);
    const fn = range?.submission.list.calls[range.from + call - range.call]?.fn;
    const task = range && (fn ? nameOfTask(fn) : range.reference!.label);
    const state = !ready ? 'starting' : link.atBreakpoint ? 'paused' : range ? 'running' : 'idle';
    return { ...info, state, task };
  });
  for (const queue of busyQueues) waiting += queue.unsubmitted;
  return { workers, waiting };
}

/**
 * @internal Whether any of a pool's tasks can go on by itself. None can if each waits for the GUI thread, or for a
 * worker whose task does.
 */
export function isWorking({ all, alive }: WorkerSet, queues: QueueSet, cap: number): boolean {
  if (hasChores() || alive > all.size) return true;
  const workers = [...all];
  if (workers.some((worker) => worker.link.paused || [...worker.sent].some(goesOnByItself))) return true;
  if (queues.demand <= 0) return false;
  return all.size < cap || !workers.every(isAsking) || findUnblocker(all, queues) !== undefined;
}

function hasRequests({ submission }: TaskRange): boolean {
  return (submission.list.work?.run?.requests.length ?? 0) > 0;
}

function goesOnByItself(range: TaskRange): boolean {
  return range.size > 0 && !range.submission.cancelled && !hasRequests(range);
}

function isAsking({ current }: PoolWorker): boolean {
  return current !== undefined && hasRequests(current);
}
