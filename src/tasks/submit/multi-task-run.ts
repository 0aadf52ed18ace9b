import { captureContext } from '../../core/async-context.js';
import type { Environment } from '../../core/environment.js';
import { clockService, RealClock } from '../../time/real-clock.js';
import { commonCauseOf } from '../common/errors.js';
import type { Executor, Group } from '../executors/executor.js';
import { localExecutor } from '../executors/local-executor.js';
import { hasTime, hasTimeOr } from '../common/slices.js';
import { failureOf, submit } from './submit.js';
import { Coalescer } from '../executors/coalescer.js';
import { findRemotes } from '../context/remote.js';
import type { Task } from '../task.js';
import { NO_OPTIONS } from '../task-options.js';
import { checkTask, type TaskSource } from './task-source.js';

/** How many tasks a pool is given ahead of time, so that it can form batches. */
const WINDOW = 2048;
/** The most that it is given in one go. It is topped up once there is room for that many. */
const SERIES = 512;

/** Where a `Feed` puts what comes out. */
export interface Outlet {
  /** Takes the results of the tasks from `index` on. */
  pushAll(values: readonly unknown[], index: number): void;
  end(): void;
  fail(error: unknown): void;
  /** While true, no more tasks are started. */
  readonly full: boolean;
  /** Set once results can come faster than the reader takes them. */
  mayDeliver?: (retry: () => void) => boolean;
}

/** How far a `MultiTask` has got. */
export interface MultiProgress {
  /** How many tasks have given a result. */
  readonly done: number;
  /** How many have thrown. */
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

/** Whether it has nothing to say but its result, and so can be one of a series. */
function isPlain(task: Task): boolean {
  return task.options === NO_OPTIONS && findRemotes(task.peekArgs()).length === 0;
}

/** One run of a `MultiTask`: it reads tasks as they are needed, and keeps at most `maxWorkers` running. */
export class Feed {
  readonly #tasks: Iterator<unknown>;
  readonly #options: FeedOptions;
  readonly #group: Group;
  readonly #environment: Environment;
  readonly #outlet: Outlet;
  /** How to cancel each unsettled task or series, by its first index. */
  readonly #cancels = new Map<number, () => void>();
  /** How many tasks are unsettled. */
  #open = 0;
  /** The executor of all unsettled tasks, if they share one that enforces the limit itself. */
  #pool: Executor | undefined;
  readonly #progress: Coalescer<void> | undefined;
  /** Unset if reading the tasks runs the program's code, which may take any time. */
  readonly #size: number | undefined;
  readonly #counts = { done: 0, failed: 0 };
  /** That of the job which runs it, for the program's callbacks and its generator of tasks. */
  readonly #context = captureContext();
  /** The causes of skipped failures that have gone to `onError`. */
  readonly #reported = new Set<string>();
  readonly #onRealTime: boolean;
  /** Whether its work is spread over slices. */
  #sliced = false;
  #upcoming: Task | undefined;
  #index = 0;
  #exhausted = false;
  #stopped = false;
  #filling = false;

  constructor(tasks: TaskSource, options: FeedOptions, environment: Environment, outlet: Outlet) {
    this.#tasks = tasks.open();
    this.#options = options;
    this.#group = { maxWorkers: options.maxWorkers, isHeld: () => outlet.full, onRelease: new Set() };
    this.#environment = environment;
    this.#outlet = outlet;
    this.#onRealTime = clockService.of(environment) instanceof RealClock;
    this.#size = tasks.size;
    this.#progress =
      options.onProgress && new Coalescer(clockService.of(environment), () => this.#tellProgress());
  }

  /** Starts as many tasks as may be started now. */
  readonly fill = (): void => {
    if (!this.#filling) this.#context.runInAsyncScope(this.#fill, this);
  };

  #fill(): void {
    this.#filling = true;
    try {
      while (!this.#stopped && !this.#outlet.full && this.#submitNext());
    } catch (error) {
      this.#fail(error);
    }
    this.#filling = false;
    if (this.#stopped) this.stop();
    else if (this.#exhausted && this.#open === 0) {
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
    for (const cancel of this.#cancels.values()) cancel();
    this.#cancels.clear();
    // The iterator may be what is running; fill() comes back here when it is not.
    if (this.#exhausted || this.#filling) return;
    this.#exhausted = true;
    this.#context.runInAsyncScope(() => this.#tasks.return?.());
  }

  #submitNext(): boolean {
    if (this.#sliced && !this.#exhausted && !hasTimeOr(this.fill)) return false;
    const task = (this.#upcoming ??= this.#read());
    if (!task || this.#stopped) return false;
    const executor = task.executorIn(this.#environment);
    if (this.#open >= (executor === this.#pool ? WINDOW : this.#options.maxWorkers)) return false;
    if (this.#open === 0) this.#pool = executor.submitSeries ? executor : undefined;
    else if (executor !== this.#pool) this.#pool = undefined;

    // A test with a manual clock must go the same way each time.
    this.#sliced ||= executor === localExecutor ? this.#onRealTime : executor.submitSeries !== undefined;
    if (this.#sliced) this.#outlet.mayDeliver = hasTimeOr;
    this.#upcoming = undefined;
    const index = this.#index++;
    if (this.#pool && isPlain(task)) this.#submitSeries(this.#pool, this.#readSeries(task), index);
    else this.#submitOne(task, index);
    return true;
  }

  /** The plain tasks of one class that begin with `first`, as far as the window and the slice allow. */
  #readSeries(first: Task): Task[] {
    const tasks = [first];
    const room = Math.min(SERIES, WINDOW - this.#open);
    for (
      let task;
      tasks.length < room &&
      !this.#stopped &&
      (this.#size !== undefined || hasTime()) &&
      (task = this.#read());
    ) {
      if (task.constructor !== first.constructor || !isPlain(task)) {
        this.#upcoming = task;
        break;
      }
      tasks.push(task);
      this.#index++;
    }
    return tasks;
  }

  #submitSeries(pool: Executor, tasks: (Task | undefined)[], first: number): void {
    if (this.#stopped) return;
    let left = tasks.length;
    this.#open += left;
    const argsAt = (index: number): readonly unknown[] => tasks[index]!.peekArgs();
    const settled = (index: number, count: number): void => {
      tasks.fill(undefined, index, index + count); // or one slow task would keep all the others' arguments
      if ((left -= count) === 0) this.#cancels.delete(first);
      this.#onSettled(count);
    };
    const resolve = (index: number, values: readonly unknown[]): void => {
      this.#take(values, first + index);
      settled(index, values.length);
    };
    const reject = (index: number, thrown: unknown): void => {
      this.#skipOrFail(failureOf(tasks[index]!, thrown), tasks[index]!);
      settled(index, 1);
    };
    try {
      const cancel = pool.submitSeries!({
        calls: tasks as Task[],
        argsAt,
        group: this.#group,
        resolve,
        reject,
      });
      if (left > 0) this.#cancels.set(first, cancel);
    } catch (error) {
      for (let index = 0; index < tasks.length && !this.#stopped; index++) reject(index, error);
    }
  }

  #submitOne(task: Task, index: number): void {
    let isOpen = true;
    this.#open++;
    const settle = (failed: boolean, outcome: unknown): void => {
      isOpen = false;
      this.#cancels.delete(index);
      if (failed) this.#skipOrFail(outcome as Error, task);
      else this.#take([outcome], index);
      this.#onSettled(1);
    };
    const cancel = submit(task, this.#environment, {
      onValue: (value) => settle(false, value),
      onError: (error) => settle(true, error),
      group: this.#group,
    });
    if (isOpen) this.#cancels.set(index, cancel);
  }

  #take(values: readonly unknown[], index: number): void {
    this.#counts.done += values.length;
    this.#progress?.push();
    this.#outlet.pushAll(values, index);
  }

  #onSettled(count: number): void {
    this.#open -= count;
    if (!this.#pool || this.#open <= WINDOW - SERIES) this.fill();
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
      this.#context.runInAsyncScope(this.#options.onProgress!, undefined, {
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
    this.#counts.failed++;
    this.#progress?.push();
    if (!skip) return this.#fail(error);
    const cause = commonCauseOf(error);
    if (cause !== undefined && !this.#reported.has(cause)) {
      this.#reported.add(cause);
      this.#environment.report(error);
    }
    try {
      this.#context.runInAsyncScope(skip, undefined, error, task);
    } catch (thrown) {
      this.#fail(thrown);
    }
  }
}
