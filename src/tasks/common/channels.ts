import { type Channel, channel } from 'node:diagnostics_channel';
import { performance } from 'node:perf_hooks';
import type { Job } from '../../core/runtime/job.js';

/** One run of a task. All messages about that run have the same object. */
export interface TaskInfo {
  /** The name of its function. */
  readonly name: string;
  /** The job that runs it. */
  readonly job: Job | undefined;
}

/** A worker. All messages about it have the same object. */
export interface WorkerInfo {
  /** Workers are numbered from 1, in the order of their starts. */
  readonly id: number;
  /** What it is. */
  readonly kind: 'thread' | 'process';
  /** True for a `DedicatedWorker`. */
  readonly dedicated: boolean;
  /** Its `process.pid`, once it is ready. */
  readonly pid: number | undefined;
  /** Its `threadId`, once it is ready. That of a process is 0. */
  readonly threadId: number | undefined;
}

/** Where the lives of tasks are published. docs/debugging.md lists the messages. */
const taskChannels: Record<'queue' | 'start' | 'stop' | 'end', Channel> = {
  queue: channel('async-gui:task:queue'),
  start: channel('async-gui:task:start'),
  stop: channel('async-gui:task:stop'),
  end: channel('async-gui:task:end'),
};

/** @internal */
export const workerChannels: Record<'start' | 'ready' | 'end', Channel> = {
  start: channel('async-gui:worker:start'),
  ready: channel('async-gui:worker:ready'),
  end: channel('async-gui:worker:end'),
};

/** @internal Added to `performance.now()`, it gives a time that all threads and processes agree on. */
export const TIME_ORIGIN: number = Number(process.hrtime.bigint()) / 1e6 - performance.now();

/** @internal */
export function areTasksObserved(): boolean {
  const { queue, start, stop, end } = taskChannels;
  return queue.hasSubscribers || start.hasSubscribers || stop.hasSubscribers || end.hasSubscribers;
}

/** @internal Publishes one run of a task. A run has a publisher only if somebody was listening when it was queued. */
export class TaskPublisher {
  readonly #task: TaskInfo;
  #running: { readonly worker: WorkerInfo | undefined; readonly time: number } | undefined;

  constructor(task: TaskInfo) {
    this.#task = task;
    taskChannels.queue.publish({ task });
  }

  start(worker?: WorkerInfo, time: number = performance.now()): void {
    this.#running = { worker, time };
    taskChannels.start.publish({ task: this.#task, worker, time });
  }

  /** Publishes that the task's function has ended: `duration` after its start, or else now. */
  stop(duration?: number): void {
    if (!this.#running) return;
    const { worker, time } = this.#running;
    this.#running = undefined;
    taskChannels.stop.publish({
      task: this.#task,
      worker,
      time: duration === undefined ? performance.now() : time + duration,
    });
  }

  end(state: 'finished' | 'failed' | 'cancelled'): void {
    taskChannels.end.publish({ task: this.#task, state });
  }
}
