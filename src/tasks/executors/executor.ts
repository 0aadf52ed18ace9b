import type { Fiber } from '../../core/runtime/fiber.js';
import type { TaskPublisher } from '../common/channels.js';
import type { RunOptions, TaskRun } from './task-run.js';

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
  /** @internal Set if the task has more to say than its result, or a limit on its time. */
  readonly run?: TaskRun;
  /** @internal Set if somebody listens on the tasks' channels. */
  readonly publisher?: TaskPublisher;
}

/** @internal */
export interface Call {
  readonly fn: { readonly name: string };
  readonly options?: RunOptions;
  peekArgs(): readonly unknown[];
}

/** @internal Calls that are submitted, and cancelled, as one. */
export interface CallList extends Pick<Work, 'group'> {
  /** A call leaves a gap here when it has settled. */
  readonly calls: readonly (Call | undefined)[];
  /** Set if the list is one task. Only such a task may stream, have proxies or move buffers. */
  readonly work?: Work;
  /** False if its time limits are on a manual clock. */
  readonly onRealTime: boolean;
  /** Takes the results of the calls from `index` on. */
  resolve(index: number, values: readonly unknown[]): void;
  reject(index: number, error: unknown): void;
  /** Calls the `onProgress` of a call now. */
  progress(index: number, value: unknown): void;
  /**
   * Gives a call a `Work` of its own, through which it settles from then on. The work calls `cancel` to withdraw it.
   */
  singleOut(index: number, cancel: () => void): Work;
}

/** @internal */
export class ListOfOne implements CallList {
  readonly work: Work;
  readonly calls: readonly Call[];
  readonly group: Group | undefined;

  constructor(work: Work) {
    this.work = work;
    this.calls = [{ fn: work.fn, options: work.options, peekArgs: () => work.args }];
    this.group = work.group;
  }

  get onRealTime(): boolean {
    return this.work.run?.timeLimit?.onRealTime ?? true;
  }

  resolve(_: number, values: readonly unknown[]): void {
    this.work.resolve(values[0]);
  }

  reject(_: number, error: unknown): void {
    this.work.reject(error);
  }

  progress(_: number, value: unknown): void {
    this.work.run?.progress(value);
  }

  singleOut(): Work {
    return this.work;
  }
}

/** @internal What the tasks of one run of a `MultiTask` share. */
export interface Group {
  readonly maxWorkers: number;
  /** The priority of the tasks that have none of their own. */
  readonly priority: number | undefined;
  /** The fiber that runs it. */
  readonly fiber: Fiber | undefined;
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
  /**
   * @internal Queues many calls at once. An executor that has this keeps to `group.maxWorkers` by itself, so it can be
   * given work ahead of time.
   */
  submitList?(list: CallList): () => void;
  /** @internal True if it passes the task's messages to `work.run`. */
  readonly takesMessages?: boolean;
  /** @internal How many of its tasks have succeeded and failed. The code that submits them does the counting. */
  readonly counts?: { done: number; failed: number };
  /** @internal Whether any of its tasks can go on by itself, if it knows. */
  readonly isWorking?: boolean;
}
