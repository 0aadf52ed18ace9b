import { type Check, checkFinite, checkFunction, checkTime } from '../util/check.js';
import { checkTransferable, type Transferable } from './codec/transfer.js';
import type { Executor } from './executors/executor.js';

/** What `task.with()` can set. Times are milliseconds. */
export interface TaskOptions<Progress = unknown> {
  /** Runs the task in place of the engine's pool. */
  executor?: Executor;
  /** Gets what the task passes to `this.progress()`: the latest in each frame, and the last before the result. */
  onProgress?(value: Progress): void;
  /** Once the task has run this long, it is cancelled and throws `TaskTimeoutError`. */
  timeout?: number;
  /** If the task still runs this long after it was cancelled or timed out, its worker is killed. */
  killAfter?: number;
  /** Waiting tasks with a higher number start first. Default: that of its `MultiTask`, or 0. */
  priority?: number;
  /** Buffers among the arguments to move, not copy. They are empty on this side from then on. */
  transfer?: readonly Transferable[];
}

export const NO_OPTIONS: TaskOptions = {};

export const TASK_CHECKS: Record<keyof TaskOptions, Check> = {
  executor: (value, label) =>
    checkFunction((value as Executor | null)?.submit, `${label} takes an Executor, so its "submit"`),
  onProgress: checkFunction,
  timeout: checkTime,
  killAfter: checkTime,
  priority: checkFinite,
  transfer: checkTransferable,
};
