import { availableParallelism } from 'node:os';
import { Action } from '../core/runtime/action.js';
import { debugHooks } from '../core/runtime/debug-hooks.js';
import type { Environment } from '../core/runtime/environment.js';
import { noteRun, noteUse, warnIfAwaited } from '../core/runtime/never-run.js';
import type { Operation, ResultOf } from '../core/runtime/operation.js';
import { currentFiber } from '../core/runtime/running.js';
import { Stream } from '../core/streams/stream.js';
import { hasTimeOr } from '../time/slices.js';
import { checkBoolean, checkCount, checkFinite, checkFunction, checkOptions } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { FIELDS, LABEL, printFields } from '../util/label.js';
import { type PythonMultiTaskOptions, respellMultiTaskOptions } from '../util/python-names.js';
import { WHY_NO_RETRY } from '../util/repeatable.js';
import type { MultiProgress } from './submit/multi-progress.js';
import { MultiTaskRun, type MultiRunOptions } from './submit/multi-task-run.js';
import type { Submittable } from './submit/task-run.js';
import { TaskSource } from './submit/task-source.js';
import { Task } from './task.js';

/** The options of `MultiTask`, `MultiProcessTask` and `MultiGTask`. */
export interface MultiTaskOptions<
  K extends Task = Task,
  Unordered extends boolean = boolean,
> extends PythonMultiTaskOptions {
  /** The most tasks to run at once. */
  maxWorkers?: number;
  /** For its tasks that have none of their own. Waiting tasks with a higher number start first. Default: 0. */
  priority?: number;
  /** Leaves failed tasks out of the results. Without it, the first failure is thrown and the rest is cancelled. */
  skipErrors?: boolean;
  /** Gets each failure that `skipErrors` leaves out. */
  onSkip?: (error: Error, task: K) => void;
  /** Gets the counts when they have changed: at most once a frame, and last before the results end. */
  onProgress?: (progress: MultiProgress) => void;
  /** Gives a `Stream` of results as they are ready, in place of an array in the order of the tasks. */
  unordered?: Unordered;
}

/** A result of `multiTask.entries()`, with the task that gave it. */
export interface TaskEntry<K extends Task = Task> {
  /** The task's place among those that the `MultiTask` was given, from 0. */
  readonly index: number;
  /** The task itself. Its `args` say which input it had. */
  readonly task: K;
  /** Its result. */
  readonly value: ResultOf<K>;
}

type Results<K, Unordered> = Unordered extends true ? Stream<ResultOf<K>> : ResultOf<K>[];
/** Makes what the reader gets for one result. */
type Present = (value: unknown, index: number, task: Submittable) => unknown;

const SKIPPED = Symbol('skipped');

function checkTask(value: unknown, place: number): Task {
  if (!(value instanceof Task)) {
    throw new InvalidArgumentError(
      `Item ${place} of a MultiTask is ${show(value)}, not a task. To wait for other operations, use all([...]).`,
    );
  }
  noteUse(value);
  return value;
}

/**
 * Runs tasks side by side, each where its own class says. By default all may run at once, up to the pool's cap.
 * An array or other collection is copied. A generator is read as the work goes on, so it may be of any length.
 *
 * ```ts
 * const hashes = yield* new MultiTask(files.map((file) => new Task(hashFile, file)), { maxWorkers: 4 });
 * ```
 */
export class MultiTask<K extends Task = Task, Unordered extends boolean = false> implements Operation<
  Results<K, Unordered>
> {
  readonly #tasks: TaskSource;
  readonly #options: MultiRunOptions;
  readonly #unordered: boolean;

  constructor(tasks: Iterable<K>, options: MultiTaskOptions<K, Unordered> = {}) {
    const { name } = new.target;
    if (typeof tasks !== 'object' || !tasks?.[Symbol.iterator] || tasks instanceof Task) {
      throw new InvalidArgumentError(
        `${name} takes an array or other iterable of tasks, but got ${show(tasks)}.`,
      );
    }
    options = respellMultiTaskOptions(options);
    checkOptions(name, options, {
      maxWorkers: checkCount,
      priority: checkFinite,
      skipErrors: checkBoolean,
      onSkip: checkFunction,
      onProgress: checkFunction,
      unordered: checkBoolean,
    });
    if (options.onSkip && options.skipErrors === undefined) {
      throw new InvalidArgumentError(`The option "onSkip" of ${name} does nothing without skipErrors: true.`);
    }
    this.#tasks = new TaskSource(tasks, checkTask, options.priority);
    this.#unordered = options.unordered ?? false;
    this.#options = {
      onProgress: options.onProgress,
      priority: options.priority,
      maxWorkers: options.maxWorkers ?? this.defaultMaxWorkers(),
      skip: options.skipErrors ? ((options.onSkip as MultiRunOptions['skip']) ?? (() => {})) : undefined,
    };
    debugHooks?.made(this);
  }

  /** Makes `yield* multiTask` work. */
  [Symbol.iterator](): Iterator<unknown, Results<K, Unordered>, unknown> {
    noteRun(this);
    return this.#run((value) => value)[Symbol.iterator]() as Iterator<
      unknown,
      Results<K, Unordered>,
      unknown
    >;
  }

  /**
   * Runs the tasks as `yield* multiTask` does, and gives each result together with its task.
   *
   * ```ts
   * const thumbnails = yield* new MultiTask(tasks, { unordered: true }).entries();
   * yield* thumbnails.forEach(({ index, value }) => cells[index].show(value));
   * ```
   */
  entries(): Operation<Unordered extends true ? Stream<TaskEntry<K>> : TaskEntry<K>[]> {
    noteUse(this);
    return this.#run((value, index, task) => ({ index, task, value })) as Operation<never>;
  }

  /** @internal Tells `retry` whether it can run this again. */
  get [WHY_NO_RETRY](): string | undefined {
    if (!this.#unordered) return undefined;
    return (
      'retry() would not see the errors of an unordered MultiTask, because they come in its stream. ' +
      'Pass a function that runs it and reads the stream.'
    );
  }

  /** @internal */
  get [LABEL](): string {
    const { size } = this.#tasks;
    return `${this.constructor.name}${size === undefined ? '' : ` of ${size}`}`;
  }

  /** @internal */
  [FIELDS](): object {
    return { tasks: this.#tasks.size, maxWorkers: this.#options.maxWorkers, unordered: this.#unordered };
  }

  /** @internal */
  protected defaultMaxWorkers(): number {
    return Infinity;
  }

  #run(present: Present): Action<unknown> {
    return new Action({ target: this }, (resolve, reject) => {
      const { environment } = currentFiber();
      if (this.#unordered) return resolve(this.#stream(environment, present));
      return this.#collect(environment, present, resolve, reject);
    });
  }

  #stream(environment: Environment, present: Present): Stream<unknown> {
    return new Stream((sink) => {
      const run = new MultiTaskRun(this.#tasks, this.#options, environment, {
        push: (value, index, task) => sink.push(present(value, index, task)),
        end: sink.end,
        fail: sink.fail,
        get full() {
          return sink.full;
        },
        onSliced: () => (sink.mayDeliver = hasTimeOr),
      });
      sink.onDrain = run.fill;
      run.fill();
      return () => run.stop();
    });
  }

  #collect(
    environment: Environment,
    present: Present,
    resolve: (results: unknown[]) => void,
    fail: (error: unknown) => void,
  ): () => void {
    const results: unknown[] = [];
    let taken = 0;
    const run = new MultiTaskRun(this.#tasks, this.#options, environment, {
      push(value, index, task) {
        while (results.length < index) results.push(SKIPPED);
        results[index] = present(value, index, task);
        taken++;
      },
      end: () => resolve(taken < results.length ? results.filter((value) => value !== SKIPPED) : results),
      fail,
      full: false,
    });
    run.fill();
    return () => run.stop();
  }
}

warnIfAwaited(MultiTask);
printFields(MultiTask);

/** A `MultiTask` whose default `maxWorkers` is the number of cores, which suits `ProcessTask`s. */
export class MultiProcessTask<K extends Task = Task, Unordered extends boolean = false> extends MultiTask<
  K,
  Unordered
> {
  /** @internal */
  protected override defaultMaxWorkers(): number {
    return availableParallelism();
  }
}

/** A `MultiTask` for `GTask`s. By default all run at once. */
export class MultiGTask<K extends Task = Task, Unordered extends boolean = false> extends MultiTask<
  K,
  Unordered
> {}
