import type { Environment } from '../../core/runtime/environment.js';
import { running } from '../../core/runtime/running.js';
import { captureContext } from '../../platform/async-context.js';
import { clockService, RealClock } from '../../time/real-clock.js';
import { hasTime, hasTimeOr } from '../../time/slices.js';
import { areTasksObserved } from '../common/channels.js';
import { commonCauseOf } from '../common/errors.js';
import { anyRemotes, findRemotes } from '../context/remote.js';
import { Coalescer } from '../executors/coalescer.js';
import type { CallList, Executor, Group, Work } from '../executors/executor.js';
import { localExecutor } from '../executors/local-executor.js';
import { type OpenWork, openWorkOf } from './open-work.js';
import { failureOf, type Receiver, submit, type Submittable } from './submit.js';
import type { TaskSource } from './task-source.js';

/** How many tasks a pool is given ahead of time, so that it can form batches. */
const WINDOW = 2048;
/** The most tasks that a pool is given in one go. It gets more once the window has room for that many. */
const LIST_SIZE = 512;

/** Where a `MultiTaskRun` puts what comes out. */
interface ResultSink {
  /** Takes the results of the tasks from `index` on. */
  pushAll(values: readonly unknown[], index: number): void;
  end(): void;
  fail(error: unknown): void;
  /** While true, no more tasks are started. */
  readonly full: boolean;
  /** The run sets this once its work is sliced, so that the reader gets its results in slices too. */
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

export interface MultiRunOptions {
  readonly onProgress: ((progress: MultiProgress) => void) | undefined;
  readonly maxWorkers: number;
  readonly priority: number | undefined;
  /** If set, a failed task is handed to this and the rest go on. */
  readonly skip: ((error: Error, task: Submittable) => void) | undefined;
}

/** Whether the task can be one of a `CallList`, which costs less than a `Work` for each task. */
function isListable(task: Submittable): boolean {
  const { executor, transfer } = task.options;
  return !executor && !transfer && (!anyRemotes || findRemotes(task.peekArgs()).length === 0);
}

/** One run of a `MultiTask`: it reads tasks as they are needed, and keeps at most `maxWorkers` running. */
export class MultiTaskRun {
  readonly #tasks: Iterator<unknown>;
  readonly #source: TaskSource;
  readonly #options: MultiRunOptions;
  readonly #group: Group;
  readonly #environment: Environment;
  readonly #sink: ResultSink;
  /** How to cancel each unsettled task or list. */
  readonly #cancels = new Set<() => void>();
  /** How many tasks are unsettled. */
  #open = 0;
  /** The executor of all unsettled tasks, if they share one that enforces the limit itself. */
  #pool: Executor | undefined;
  readonly #progress: Coalescer<void> | undefined;
  /** How many tasks there are. It is unset if reading them runs the program's code, which may take any time. */
  readonly #size: number | undefined;
  readonly #counts = { done: 0, failed: 0 };
  /** The async context of the job that runs it. The program's callbacks and its generator of tasks are called in it. */
  readonly #context = captureContext();
  /** The causes of skipped failures that have gone to `onError`. */
  readonly #reported = new Set<string>();
  readonly #onRealTime: boolean;
  /** Whether its work is spread over slices. */
  #sliced = false;
  #upcoming: Submittable | undefined;
  #index = 0;
  #exhausted = false;
  #stopped = false;
  #filling = false;

  constructor(tasks: TaskSource, options: MultiRunOptions, environment: Environment, sink: ResultSink) {
    this.#tasks = tasks.open();
    this.#source = tasks;
    this.#options = options;
    const { maxWorkers, priority } = options;
    this.#group = {
      maxWorkers,
      priority,
      fiber: running.fiber,
      countUnsubmitted: () => (this.#stopped || this.#size === undefined ? 0 : this.#size - this.#index),
      isHeld: () => sink.full,
      onRelease: new Set(),
    };
    this.#environment = environment;
    this.#sink = sink;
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
      while (!this.#stopped && !this.#sink.full && this.#submitNext());
    } catch (error) {
      this.#fail(error);
    }
    this.#filling = false;
    if (this.#stopped) this.stop();
    else if (this.#exhausted && this.#open === 0) {
      this.#afterProgress(() => {
        if (!this.#stopped) this.#sink.end();
      });
    }
  }

  /** Lets its tasks start again. Call it when the sink is no longer full. */
  resume(): void {
    for (const release of this.#group.onRelease) release();
    this.fill();
  }

  /** Cancels what is unsettled, and reads no more. */
  stop(): void {
    this.#stopped = true;
    this.#progress?.drop();
    for (const cancel of this.#cancels) cancel();
    this.#cancels.clear();
    // A generator cannot be closed while it runs, as it may during a fill. `#fill` calls this again at its end.
    if (this.#exhausted || this.#filling) return;
    this.#exhausted = true;
    this.#context.runInAsyncScope(() => this.#tasks.return?.());
  }

  #submitNext(): boolean {
    if (this.#sliced && !this.#exhausted && !hasTimeOr(this.fill)) return false;
    this.#upcoming ??= this.#read();
    const task = this.#upcoming;
    if (!task || this.#stopped) return false;
    const executor = task.executorIn(this.#environment);
    if (this.#open >= (executor === this.#pool ? WINDOW : this.#options.maxWorkers)) return false;
    if (this.#open === 0) this.#pool = executor.submitList ? executor : undefined;
    else if (executor !== this.#pool) this.#pool = undefined;

    // Slices depend on real time. So GTasks are not sliced under a manual clock, where a test must go the same way each
    // time.
    this.#sliced ||= executor === localExecutor ? this.#onRealTime : executor.submitList !== undefined;
    if (this.#sliced) this.#sink.mayDeliver = hasTimeOr;
    this.#upcoming = undefined;
    const index = this.#index++;
    // While anybody listens on the tasks' channels, each task goes by itself, because only `submit` publishes it.
    if (this.#pool && isListable(task) && !areTasksObserved())
      this.#submitList(this.#pool, this.#readList(task), index);
    else {
      this.#open++;
      this.#submitOne(task, index, executor, () => this.#onSettled(1));
    }
    return true;
  }

  /** The listable tasks of one class that begin with `first`, as far as the window and the slice allow. */
  #readList(first: Submittable): Submittable[] {
    const tasks = [first];
    const room = Math.min(LIST_SIZE, WINDOW - this.#open);
    while (tasks.length < room && !this.#stopped && (this.#size !== undefined || hasTime())) {
      const task = this.#read();
      if (!task) break;
      if (task.constructor !== first.constructor || !isListable(task)) {
        this.#upcoming = task;
        break;
      }
      tasks.push(task);
      this.#index++;
    }
    return tasks;
  }

  #submitList(pool: Executor, tasks: (Submittable | undefined)[], first: number): void {
    if (this.#stopped) return;
    let left = tasks.length;
    let withdraw: (() => void) | undefined;
    const entry: OpenWork = { executor: pool, fiber: this.#group.fiber };
    const openWork = openWorkOf(this.#environment)?.add(entry);
    const cancel = (): void => {
      openWork?.delete(entry);
      withdraw?.();
    };
    const { counts } = pool as Required<Executor>;
    this.#open += left;
    const settled = (index: number, count: number): void => {
      // Settled tasks are dropped. Otherwise one slow task would keep the arguments of all the others alive.
      tasks.fill(undefined, index, index + count);
      left -= count;
      if (left === 0) {
        this.#cancels.delete(cancel);
        openWork?.delete(entry);
      }
      this.#onSettled(count);
    };
    const list: CallList = {
      calls: tasks,
      group: this.#group,
      onRealTime: this.#onRealTime,
      resolve: (index, values) => {
        counts.done += values.length;
        this.#take(values, first + index);
        settled(index, values.length);
      },
      reject: (index, thrown) => {
        counts.failed++;
        this.#skipOrFail(failureOf(tasks[index]!, thrown), tasks[index]!);
        settled(index, 1);
      },
      progress: (index, value) => {
        const { options } = tasks[index]!;
        this.#context.runInAsyncScope(options.onProgress!, options, value);
      },
      singleOut: (index, cancelOne) => {
        let single!: Work;
        // This executor runs nothing. It only catches the `Work` that `submit` makes, for the pool to settle.
        const catchWork = (work: Work): (() => void) => {
          single = work;
          return cancelOne;
        };
        const executor = { takesMessages: true, counts, isWorking: false, submit: catchWork };
        this.#context.runInAsyncScope(() =>
          this.#submitOne(tasks[index]!, first + index, executor, () => settled(index, 1)),
        );
        return single;
      },
    };
    try {
      withdraw = pool.submitList!(list);
      if (left > 0) this.#cancels.add(cancel);
    } catch (error) {
      for (let index = 0; index < tasks.length && !this.#stopped; index++) list.reject(index, error);
      cancel();
    }
  }

  #submitOne(task: Submittable, index: number, executor: Executor, onSettled: () => void): void {
    let isOpen = true;
    let cancel: (() => void) | undefined;
    const settle = (failed: boolean, outcome: unknown): void => {
      isOpen = false;
      this.#cancels.delete(cancel!);
      if (failed) this.#skipOrFail(outcome as Error, task);
      else this.#take([outcome], index);
      onSettled();
    };
    const receiver: Receiver<unknown> = {
      onValue: (value) => settle(false, value),
      onError: (error) => settle(true, error),
      group: this.#group,
    };
    cancel = submit(task, this.#environment, receiver, executor);
    if (isOpen) this.#cancels.add(cancel);
  }

  #take(values: readonly unknown[], index: number): void {
    this.#counts.done += values.length;
    this.#progress?.push();
    this.#sink.pushAll(values, index);
  }

  #onSettled(count: number): void {
    this.#open -= count;
    if (!this.#pool || this.#open <= WINDOW - LIST_SIZE) this.fill();
  }

  #read(): Submittable | undefined {
    if (this.#exhausted) return undefined;
    const step = this.#tasks.next();
    this.#exhausted = step.done === true;
    if (step.done) {
      if (this.#size === undefined) this.#progress?.push();
      return undefined;
    }
    return this.#source.check(step.value, this.#source.places?.[this.#index] ?? this.#index);
  }

  #tellProgress(): void {
    try {
      this.#context.runInAsyncScope(this.#options.onProgress!, undefined, {
        ...this.#counts,
        total: this.#size ?? (this.#exhausted ? this.#index : undefined),
      });
    } catch (error) {
      this.#progress!.drop();
      if (this.#stopped) this.#environment.report(error);
      else this.#fail(error);
    }
  }

  #afterProgress(then: () => void): void {
    if (this.#progress) this.#progress.flush(then);
    else then();
  }

  #fail(error: unknown): void {
    this.#stopped = true;
    this.#afterProgress(() => this.#sink.fail(error));
  }

  #skipOrFail(error: Error, task: Submittable): void {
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
