import { Action } from '../core/runtime/action.js';
import { debugHooks } from '../core/runtime/debug-hooks.js';
import type { Environment } from '../core/runtime/environment.js';
import { noteRun, noteUse, warnIfAwaited } from '../core/runtime/never-run.js';
import type { Operation } from '../core/runtime/operation.js';
import { currentFiber } from '../core/runtime/running.js';
import type { Trace } from '../platform/stack-traces.js';
import { checkOptions } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { FIELDS, LABEL, printFields } from '../util/label.js';
import { WHY_NO_RETRY } from '../util/repeatable.js';
import { blocksOf } from './codec/transfer.js';
import { nameOfTask } from './common/errors.js';
import type { TaskContext } from './context/task-context.js';
import type { Executor } from './executors/executor.js';
import { localExecutor } from './executors/local-executor.js';
import { processService, threadService } from './pool/services.js';
import { captureSite } from './submit/call-site.js';
import { submit } from './submit/task-run.js';
import { NO_OPTIONS, TASK_CHECKS, type TaskOptions } from './task-options.js';
import { TaskStream } from './task-stream.js';

/** What yields values of `V` and returns an `R`, as a generator or an async generator does. */
type Producer<V, R> =
  | { [Symbol.iterator](): Iterator<V, R> }
  | { [Symbol.asyncIterator](): AsyncIterator<V, R> };

/**
 * A call to make in a worker thread. It runs each time it is yielded, and gives the function's result.
 * The function must be exported by a module, or else use nothing from outside itself.
 *
 * ```ts
 * import { hashFile } from './work.js';
 * const hash = yield* new Task(hashFile, path);
 * ```
 */
export class Task<
  T = unknown,
  Args extends unknown[] = unknown[],
  Progress = unknown,
> implements Operation<T> {
  /** The function to call. */
  declare readonly fn: (...args: never) => T | PromiseLike<T>;
  // These are not #private, because with() copies a task without knowing its subclass's constructor. They are only
  // declared, because a class field that is defined and then assigned makes each task slower to create.
  /**
   * @internal The arguments, or their count if the next two fields hold them. Keeping an array doubles a task's cost.
   */
  declare private list: Readonly<Args> | number;
  /** @internal */
  declare private readonly first: unknown;
  /** @internal */
  declare private readonly second: unknown;
  /** @internal */
  declare readonly site: Trace;
  /** @internal */
  declare readonly options: TaskOptions;

  constructor(fn: (this: TaskContext<Progress>, ...args: Args) => T | PromiseLike<T>, ...args: Args) {
    if (typeof fn !== 'function') {
      throw new InvalidArgumentError(
        `A task needs a function, but got ${show(fn)}. ` +
          `Write new ${new.target.name}(fn, ...args), not new ${new.target.name}(fn(...args)).`,
      );
    }
    this.fn = fn as (...args: unknown[]) => T;
    this.list = args.length > 2 ? args : args.length;
    this.first = args.length > 0 ? args[0] : undefined;
    this.second = args.length > 1 ? args[1] : undefined;
    this.site = captureSite(fn);
    debugHooks?.made(this);
  }

  /** Its arguments. */
  get args(): Readonly<Args> {
    const args = this.peekArgs() as Args;
    // The array is kept, so that each read gives the same one. Reflect.set does not throw for a frozen task.
    Reflect.set(this, 'list', args);
    return args;
  }

  /** @internal The arguments, in an array that the task need not keep. */
  peekArgs(): readonly unknown[] {
    const { list, first, second } = this;
    return typeof list !== 'number' ? list : list === 1 ? [first] : list === 2 ? [first, second] : [];
  }

  /** Gives a copy of the task with these options. */
  with(options: TaskOptions<Progress>): this {
    checkOptions('task.with()', options, TASK_CHECKS);
    noteUse(this);
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this) as object) as object, this);
    (copy as { options: TaskOptions }).options = { ...this.options, ...options };
    debugHooks?.made(copy);
    return copy;
  }

  /** Makes `yield* task` work. */
  [Symbol.iterator](): Iterator<unknown, T, unknown> {
    noteRun(this);
    return new Action<T>({ target: this }, (onValue, onError) =>
      submit(this, currentFiber().environment, { onValue, onError }),
    )[Symbol.iterator]();
  }

  /**
   * Runs a task whose function is a generator or an async generator, and gives a stream of what it yields. The
   * producer stays a few hundred values ahead at most. Closing the stream runs its `finally` blocks. What it
   * returns is the stream's `result`.
   *
   * ```ts
   * const lines = yield* new Task(readLines, path).stream();
   * yield* lines.forEach(showLine);
   * ```
   */
  stream<V, R = unknown>(this: Task<Producer<V, R>>): Operation<TaskStream<V, Awaited<R>>> {
    noteUse(this);
    return new Action({ label: `${this[LABEL]}.stream` }, (resolve) =>
      resolve(new TaskStream(this, currentFiber().environment)),
    );
  }

  /** @internal */
  get [WHY_NO_RETRY](): string | undefined {
    if (blocksOf(this.options.transfer).length === 0) return undefined;
    return (
      'retry() cannot run a task with "transfer" twice, because the first run empties its buffers. ' +
      'Leave "transfer" out, or pass a function that makes the buffers and the task anew.'
    );
  }

  /** @internal */
  get [LABEL](): string {
    return `${this.constructor.name} ${nameOfTask(this.fn)}`;
  }

  /** @internal */
  [FIELDS](): object {
    return { fn: nameOfTask(this.fn), args: this.peekArgs(), ...this.options };
  }

  /** @internal */
  executorIn(environment: Environment): Executor {
    return this.options.executor ?? this.defaultExecutor(environment);
  }

  /** @internal */
  protected defaultExecutor(environment: Environment): Executor {
    return threadService.of(environment);
  }
}

Object.assign(Task.prototype, { options: NO_OPTIONS });
warnIfAwaited(Task);
printFields(Task);

/** A `Task` that runs in a child process: for native code that is not thread-safe, or that may crash. */
export class ProcessTask<T = unknown, Args extends unknown[] = unknown[], Progress = unknown> extends Task<
  T,
  Args,
  Progress
> {
  /** @internal */
  protected override defaultExecutor(environment: Environment): Executor {
    return processService.of(environment);
  }
}

/** A `Task` that runs on the GUI thread's own event loop: for async I/O. Closures work, and nothing is cloned. */
export class GTask<T = unknown, Args extends unknown[] = unknown[], Progress = unknown> extends Task<
  T,
  Args,
  Progress
> {
  /** @internal */
  protected override defaultExecutor(): Executor {
    return localExecutor;
  }
}
