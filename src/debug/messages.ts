import { subscribe } from 'node:diagnostics_channel';
import type { Job } from '../core/runtime/job.js';
import type { Engine } from '../engine/engine.js';
import type { TaskInfo, WorkerInfo } from '../tasks/common/channels.js';

/** What is published on each of the library's channels of `node:diagnostics_channel`. A `time` is a `performance.now()`. */
export interface ChannelMessages {
  /** A job is about to take its first turn. `parent` is the job that it is a child of. */
  'async-gui:job:start': { readonly job: Job; readonly parent: Job | undefined };
  /** A turn begins, in which the job runs on the GUI thread. Other jobs can take theirs inside it. */
  'async-gui:job:resume': { readonly job: Job; readonly parent: Job | undefined };
  /** That turn is over. */
  'async-gui:job:suspend': { readonly job: Job; readonly parent: Job | undefined };
  /** A job that had started has ended. Its `state` says how. */
  'async-gui:job:end': { readonly job: Job; readonly parent: Job | undefined };
  /** A task is given to its executor. */
  'async-gui:task:queue': { readonly task: TaskInfo };
  /** Its function has begun, in a worker or else on the GUI thread. */
  'async-gui:task:start': {
    readonly task: TaskInfo;
    readonly worker: WorkerInfo | undefined;
    readonly time: number;
  };
  /** Its function is over. For a cancelled task this may come after its end. */
  'async-gui:task:stop': {
    readonly task: TaskInfo;
    readonly worker: WorkerInfo | undefined;
    readonly time: number;
  };
  /** Its job is about to get the outcome, or has stopped waiting. */
  'async-gui:task:end': { readonly task: TaskInfo; readonly state: 'finished' | 'failed' | 'cancelled' };
  /** A worker is starting. */
  'async-gui:worker:start': { readonly worker: WorkerInfo };
  /** It can take tasks. */
  'async-gui:worker:ready': { readonly worker: WorkerInfo };
  /** It has ended. Unless the library ended it, `reason` says how, such as `exited with code 1`. */
  'async-gui:worker:end': { readonly worker: WorkerInfo; readonly reason: string | undefined };
  /** `close()` has waited for all of `gracePeriod`. */
  'async-gui:engine:grace-over': { readonly engine: Engine };
  /**
   * A stall of the GUI thread is over. Stalls are watched only with `ASYNC_GUI_DEBUG` or `ASYNC_GUI_TRACE`. The `stack`
   * is empty if the time went to the toolkit's own work or the library's.
   */
  'async-gui:stall': {
    readonly time: number;
    readonly duration: number;
    readonly job: Job | undefined;
    readonly stack: readonly string[];
  };
}

/** @internal */
export function listen<Name extends keyof ChannelMessages>(
  name: Name,
  listener: (message: ChannelMessages[Name]) => void,
): void {
  subscribe(name, listener as (message: unknown) => void);
}
