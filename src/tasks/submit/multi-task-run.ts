import type { Environment } from '../../core/runtime/environment.js';
import { running } from '../../core/runtime/running.js';
import { captureContext } from '../../platform/async-context.js';
import { clockService, RealClock } from '../../time/real-clock.js';
import { catchUpWithAll, type RemoteWork, remoteWorkOf } from '../../time/remote-work.js';
import { hasTimeOr } from '../../time/slices.js';
import { WaitList } from '../../util/wait-list.js';
import { commonCauseOf } from '../common/errors.js';
import { Coalescer } from '../executors/coalescer.js';
import type { Executor, Group } from '../executors/executor.js';
import type { MultiProgress } from './multi-progress.js';
import { localExecutor } from '../executors/local-executor.js';
import { type Receiver, type Submittable, TaskRun } from './task-run.js';
import type { TaskSource } from './task-source.js';

/** How many tasks a pool is given ahead of time, so that it can form batches. */
const WINDOW = 2048;
/** A pool gets more tasks once the window has room for this many. */
const REFILL = 512;
/** This many tasks of a collection are submitted between two looks at the clock. */
const UNTIMED = 32;

/** Where a `MultiTaskRun` puts what comes out. */
export interface ResultSink {
  /** Takes the result of a task, whose place among the tasks is `index`. */
  push(value: unknown, index: number, task: Submittable): void;
  end(): void;
  fail(error: unknown): void;
  /** While true, no more tasks are started. */
  readonly full: boolean;
  /** Called once the run's work is spread over slices, so that the reader can get its results in slices too. */
  onSliced?(): void;
}

export interface MultiRunOptions {
  readonly onProgress: ((progress: MultiProgress) => void) | undefined;
  readonly maxWorkers: number;
  readonly priority: number | undefined;
  /** If set, a failed task is handed to this and the rest go on. */
  readonly skip: ((error: Error, task: Submittable) => void) | undefined;
}

/** One run of a `MultiTask`: it reads tasks as they are needed, and keeps at most `maxWorkers` running. */
export class MultiTaskRun implements Receiver<unknown>, RemoteWork {
  readonly group: Group;
  /** The unsettled tasks. */
  readonly runs: WaitList<TaskRun> = new WaitList();
  readonly #tasks: Iterator<unknown>;
  readonly #source: TaskSource;
  readonly #options: MultiRunOptions;
  readonly #environment: Environment;
  readonly #sink: ResultSink;
  /** How many tasks have been submitted, and have yet to be passed on. */
  #open = 0;
  /** The executor of all unsettled tasks, if they share a pool. */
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
  /** Whether the fiber's remote work has this run in it. */
  #isRemote = false;

  constructor(tasks: TaskSource, options: MultiRunOptions, environment: Environment, sink: ResultSink) {
    this.#tasks = tasks.open();
    this.#source = tasks;
    this.#options = options;
    const { maxWorkers, priority } = options;
    this.group = {
      maxWorkers,
      priority,
      fiber: running.fiber,
      context: this.#context,
      countUnsubmitted: () => (this.#stopped || this.#size === undefined ? 0 : this.#size - this.#index),
      // A pool that took each task as it came could not form batches.
      isHeld: () => sink.full || this.#filling,
      onRelease: new Set(),
    };
    this.#environment = environment;
    this.#sink = sink;
    this.#onRealTime = clockService.of(environment) instanceof RealClock;
    this.#size = tasks.size;
    this.#progress =
      options.onProgress && new Coalescer(clockService.of(environment), () => this.#tellProgress());
  }

  /** Starts as many tasks as may be started now. Call it again when the sink is no longer full. */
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
    if (this.#stopped) return this.stop();
    if (!this.#exhausted || this.#open > 0) for (const release of this.group.onRelease) release();
    else {
      this.#afterProgress(() => {
        if (!this.#stopped) this.#sink.end();
      });
    }
  }

  /** Cancels what is unsettled, and reads no more. */
  stop(): void {
    this.#stopped = true;
    this.#progress?.drop();
    const open = this.runs.drain();
    // The last goes first. Otherwise a worker whose task has stopped could begin the next before that is cancelled.
    for (const run of this.#pool ? open.reverse() : open) run.cancel();
    if (this.#isRemote) remoteWorkOf(this.group.fiber!).delete(this);
    // A generator cannot be closed while it runs, as it may during a fill. `#fill` calls this again at its end.
    if (this.#exhausted || this.#filling) return;
    this.#exhausted = true;
    this.#context.runInAsyncScope(() => this.#tasks.return?.());
  }

  onValue(value: unknown, run: TaskRun): void {
    this.#counts.done++;
    this.#progress?.push();
    this.#sink.push(value, run.index, run.task);
    this.#onSettled();
  }

  onError(error: Error, run: TaskRun): void {
    this.#skipOrFail(error, run.task);
    this.#onSettled();
  }

  catchUp(then: () => void): void {
    catchUpWithAll([...this.runs], then);
  }

  #submitNext(): boolean {
    // Reading a collection runs none of the program's code, so the clock need not be asked for each task. A small one goes
    // in one go, as an array of tasks does.
    const size = this.#size;
    const isQuick = this.#pool && size !== undefined && (size <= REFILL || this.#index % UNTIMED > 0);
    if (this.#sliced && !isQuick && !this.#exhausted && !hasTimeOr(this.fill)) return false;
    this.#upcoming ??= this.#read();
    const task = this.#upcoming;
    if (!task || this.#stopped) return false;
    const executor = task.executorIn(this.#environment);
    if (this.#open >= (executor === this.#pool ? WINDOW : this.#options.maxWorkers)) return false;
    if (this.#open === 0) this.#pool = executor.isPool ? executor : undefined;
    else if (executor !== this.#pool) this.#pool = undefined;

    // Slices depend on real time. So GTasks are not sliced under a manual clock, where a test must go the same way each
    // time.
    if (!this.#sliced && (executor === localExecutor ? this.#onRealTime : executor.isPool)) {
      this.#sliced = true;
      this.#sink.onSliced?.();
    }
    this.#upcoming = undefined;
    const run = new TaskRun(task, this.#environment, this, executor);
    run.index = this.#placeOf(this.#index++);
    this.#open++;
    run.start();
    if (run.remote && !this.#isRemote && this.group.fiber) {
      this.#isRemote = true;
      remoteWorkOf(this.group.fiber).add(this);
    }
    return true;
  }

  #placeOf(index: number): number {
    return this.#source.places?.[index] ?? index;
  }

  #onSettled(): void {
    const size = --this.#open;
    const wantsMore = !this.#exhausted && (!this.#pool || size <= WINDOW - REFILL);
    if (wantsMore || size === 0 || this.#stopped) this.fill();
  }

  #read(): Submittable | undefined {
    if (this.#exhausted) return undefined;
    const step = this.#tasks.next();
    this.#exhausted = step.done === true;
    if (step.done) {
      if (this.#size === undefined) this.#progress?.push();
      return undefined;
    }
    return this.#source.check(step.value, this.#placeOf(this.#index));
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
