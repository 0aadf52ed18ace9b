import type { Talk } from './task-run.js';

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
  /** @internal Set if the task has more to say than its result, or a limit on its time. */
  readonly talk?: Talk;
}

/** @internal Calls that are submitted, and cancelled, as one. Only a series of one can talk. */
export interface Series extends Pick<Work, 'group' | 'talk'> {
  readonly calls: readonly { readonly fn: { readonly name: string } }[];
  argsAt(index: number): readonly unknown[];
  /** Takes the results of the calls from `index` on. */
  resolve(index: number, values: readonly unknown[]): void;
  reject(index: number, error: unknown): void;
}

/** @internal */
export interface Group {
  readonly maxWorkers: number;
  /** While true, none of its tasks should start. */
  isHeld(): boolean;
  /** Executors put here what should be called when it is no longer held. */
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
  /** @internal One that has this keeps to `group.maxWorkers` by itself, and so can be given work ahead of time. */
  submitSeries?(series: Series): () => void;
  /** @internal True if it keeps up the task's `talk`. */
  readonly talks?: boolean;
}
