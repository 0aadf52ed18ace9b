import type { AsyncResource } from 'node:async_hooks';
import type { Fiber } from '../../core/runtime/fiber.js';
import type { RemoteWork } from '../../time/remote-work.js';
import type { Transferable } from '../codec/transfer.js';
import type { TaskPublisher } from '../common/channels.js';
import type { TaskExchange } from './task-exchange.js';
import type { TimeLimit } from './time-limit.js';

/** One call for an `Executor` to make. */
export interface Work {
  /** The task's function. */
  readonly fn: (...args: unknown[]) => unknown;
  /** Its arguments, not copied. */
  readonly args: readonly unknown[];
  /** Gives the result to the waiting job, which goes on inside this call. Call it on the GUI thread. */
  readonly resolve: (value: unknown) => void;
  /** Throws the error into the waiting job. */
  readonly reject: (error: unknown) => void;
  /** @internal Shared by the tasks of one `MultiTask`. */
  readonly group?: Group;
  /** @internal */
  readonly options?: RunOptions;
  /** @internal It is unset only if the program has made the `Work` itself. */
  readonly run?: Run;
}

/** @internal The options of a task that its executor acts on. */
export interface RunOptions {
  onProgress?(value: unknown): void;
  readonly timeout?: number;
  readonly killAfter?: number;
  readonly priority?: number;
  readonly transfer?: readonly Transferable[];
}

/** @internal One run of a task, as the library's own executors see it. */
export interface Run {
  readonly timeLimit: TimeLimit | undefined;
  /** Set if the task streams or has proxies, and so can wait for the GUI thread. */
  readonly exchange: TaskExchange | undefined;
  /** Set if somebody listens on the tasks' channels. */
  readonly publisher: TaskPublisher | undefined;
  /** A pool sets this to its own side of the run. */
  remote: RemoteWork | undefined;
  /** Passes on a progress value. `isLast` says that the outcome comes next, so the value need not wait for a frame. */
  progress(value: unknown, isLast?: boolean): void;
}

/** @internal What the tasks of one run of a `MultiTask` share. */
export interface Group {
  readonly maxWorkers: number;
  /** The priority of the tasks that have none of their own. */
  readonly priority: number | undefined;
  /** The fiber that runs it. */
  readonly fiber: Fiber | undefined;
  /** The async context of that fiber. */
  readonly context: AsyncResource;
  /** How many of its tasks it has yet to submit, as far as that is known. */
  countUnsubmitted(): number;
  /** While true, none of its tasks should start. */
  isHeld(): boolean;
  /** An executor adds a function here, to be called when the group is no longer held. */
  readonly onRelease: Set<() => void>;
}

/**
 * Something that runs tasks. Give one to `task.with({ executor })` to send work to any other backend.
 *
 * ```ts
 * const remote: Executor = {
 *   submit({ fn, args, resolve, reject }) {
 *     const abort = new AbortController();
 *     callServer(fn.name, args, abort.signal).then(resolve, reject);
 *     return () => abort.abort();
 *   },
 * };
 * ```
 */
export interface Executor {
  /** Starts or queues the work. The function that it returns is called if the work is cancelled before it settles. */
  submit(work: Work): void | (() => void);
  /** @internal True for a pool. It keeps to `group.maxWorkers` by itself, so it can be given work ahead of time. */
  readonly isPool?: boolean;
  /** @internal True if it passes the task's messages to `work.run`. */
  readonly takesMessages?: boolean;
  /** @internal How many of its tasks have succeeded and failed. The code that submits them does the counting. */
  readonly counts?: { done: number; failed: number };
  /** @internal Whether any of its tasks can go on by itself, if it knows. */
  readonly isWorking?: boolean;
}
