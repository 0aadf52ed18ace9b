import type { Environment } from '../core/environment.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import type { Executor, Group } from './executor.js';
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

export interface FeedOptions {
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
    else if (this.#exhausted && this.#open.size === 0) this.#outlet.end();
  }

  /** The outlet is no longer full. */
  resume(): void {
    for (const release of this.#group.onRelease) release();
    this.fill();
  }

  /** Cancels what is unsettled, and reads no more. */
  stop(): void {
    this.#stopped = true;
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
      if (failed) this.#skipOrFail(outcome as Error, task);
      else this.#outlet.push(outcome, index);
      // A pool is topped up in chunks, not after each result.
      if (!this.#pool || this.#open.size <= WINDOW / 2) this.fill();
    };
    const cancel = task.submitTo(
      executor,
      (value) => settle(false, value),
      (error) => settle(true, error),
      this.#group,
    );
    if (!settled) this.#open.set(index, cancel);
    return true;
  }

  #read(): Task | undefined {
    if (this.#exhausted) return undefined;
    const step = this.#tasks.next();
    this.#exhausted = step.done === true;
    if (step.done) return undefined;
    checkTask(step.value, this.#index);
    return step.value;
  }

  #fail(error: unknown): void {
    this.#stopped = true;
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
