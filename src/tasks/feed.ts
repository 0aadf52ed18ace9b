import type { Environment } from '../core/environment.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import { clockService } from '../time/real-clock.js';
import type { Executor, Group } from './executor.js';
import { submit } from './submit.js';
import { Coalescer } from './talk/progress.js';
import { Task } from './task.js';

/** How many tasks a pool is given ahead of time, so that it can form batches. */
const WINDOW = 2048;

/** Where a `Feed` puts what comes out. */
export interface Outlet {
  push(value: unknown, index: number): void;
  end(): void;
  fail(error: unknown): void;
  /** While true, no more tasks are started. */
  readonly full: boolean;
}

/** How far a `MultiTask` has got. */
export interface MultiProgress {
  /** How many tasks have given a result. */
  readonly done: number;
  readonly failed: number;
  /** For tasks that come from a generator, `undefined` until it has ended. */
  readonly total: number | undefined;
}

export interface FeedOptions {
  readonly onProgress: ((progress: MultiProgress) => void) | undefined;
  readonly maxWorkers: number;
  /** If set, a failed task is handed to this and the rest go on. */
  readonly skip: ((error: Error, task: Task) => void) | undefined;
}

export function checkTask(value: unknown, index: number): asserts value is Task {
  if (value instanceof Task) return;
  throw new InvalidArgumentError(
    `Item ${index} of a MultiTask is ${show(value)}, not a task. To wait for other operations, use all([...]).`,
  );
}

/** One run of a `MultiTask`: it reads tasks as they are needed, and keeps at most `maxWorkers` running. */
export class Feed {
  readonly #tasks: Iterator<unknown>;
  readonly #options: FeedOptions;
  readonly #group: Group;
  readonly #environment: Environment;
  readonly #outlet: Outlet;
  /** How to cancel each unsettled task, by index. */
  readonly #open = new Map<number, () => void>();
  /** The executor of all unsettled tasks, if they share one that enforces the limit itself. */
  #pool: Executor | undefined;
  readonly #progress: Coalescer<void> | undefined;
  readonly #size: number | undefined;
  readonly #counts = { done: 0, failed: 0 };
  #upcoming: Task | undefined;
  #index = 0;
  #exhausted = false;
  #stopped = false;
  #filling = false;

  constructor(tasks: Iterable<unknown>, options: FeedOptions, environment: Environment, outlet: Outlet) {
    this.#tasks = tasks[Symbol.iterator]();
    this.#options = options;
    this.#group = { maxWorkers: options.maxWorkers, isHeld: () => outlet.full, onRelease: new Set() };
    this.#environment = environment;
    this.#outlet = outlet;
    this.#size = Array.isArray(tasks) ? tasks.length : tasks instanceof Set ? tasks.size : undefined;
    this.#progress =
      options.onProgress && new Coalescer(clockService.of(environment), () => this.#tellProgress());
  }

  /** Starts as many tasks as may be started now. */
  fill(): void {
    if (this.#filling) return;
    this.#filling = true;
    try {
      while (!this.#stopped && !this.#outlet.full && this.#submitNext());
    } catch (error) {
      this.#fail(error);
    }
    this.#filling = false;
    if (this.#stopped) this.stop();
    else if (this.#exhausted && this.#open.size === 0) {
      this.#progress?.flush();
      if (!this.#stopped) this.#outlet.end();
    }
  }

  /** The outlet is no longer full. */
  resume(): void {
    for (const release of this.#group.onRelease) release();
    this.fill();
  }

  /** Cancels what is unsettled, and reads no more. */
  stop(): void {
    this.#stopped = true;
    this.#progress?.drop();
    for (const cancel of this.#open.values()) cancel();
    this.#open.clear();
    // The iterator may be what is running; fill() comes back here when it is not.
    if (this.#exhausted || this.#filling) return;
    this.#exhausted = true;
    this.#tasks.return?.();
  }

  #submitNext(): boolean {
    const task = (this.#upcoming ??= this.#read());
    if (!task || this.#stopped) return false;
    const executor = task.executorIn(this.#environment);
    if (this.#open.size >= (executor === this.#pool ? WINDOW : this.#options.maxWorkers)) return false;
    if (this.#open.size === 0) this.#pool = executor.limitsGroups ? executor : undefined;
    else if (executor !== this.#pool) this.#pool = undefined;

    this.#upcoming = undefined;
    const index = this.#index++;
    let settled = false;
    const settle = (failed: boolean, outcome: unknown): void => {
      settled = true;
      this.#open.delete(index);
      this.#counts[failed ? 'failed' : 'done']++;
      this.#progress?.push();
      if (failed) this.#skipOrFail(outcome as Error, task);
      else this.#outlet.push(outcome, index);
      // A pool is topped up in chunks, not after each result.
      if (!this.#pool || this.#open.size <= WINDOW / 2) this.fill();
    };
    const cancel = submit(task, this.#environment, {
      onValue: (value) => settle(false, value),
      onError: (error) => settle(true, error),
      group: this.#group,
    });
    if (!settled) this.#open.set(index, cancel);
    return true;
  }

  #read(): Task | undefined {
    if (this.#exhausted) return undefined;
    const step = this.#tasks.next();
    this.#exhausted = step.done === true;
    if (step.done) {
      if (this.#size === undefined) this.#progress?.push();
      return undefined;
    }
    checkTask(step.value, this.#index);
    return step.value;
  }

  #tellProgress(): void {
    try {
      this.#options.onProgress!({
        ...this.#counts,
        total: this.#size ?? (this.#exhausted ? this.#index : undefined),
      });
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#stopped = true;
    this.#progress?.flush();
    this.#outlet.fail(error);
  }

  #skipOrFail(error: Error, task: Task): void {
    const { skip } = this.#options;
    if (!skip) return this.#fail(error);
    try {
      skip(error, task);
    } catch (thrown) {
      this.#fail(thrown);
    }
  }
}
