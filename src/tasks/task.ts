import { inspect } from 'node:util';
import { action } from '../core/action.js';
import { checkFunction, checkOptions } from '../core/check.js';
import type { Environment } from '../core/environment.js';
import { InvalidArgumentError, isError, show, ThrownValueError } from '../core/errors.js';
import type { Operation } from '../core/operation.js';
import { currentFiber } from '../core/running.js';
import { appendSite, type CallSite, captureSite } from './call-site.js';
import { labelOf } from './errors.js';
import type { Executor, Group, Work } from './executor.js';
import { localExecutor } from './local-executor.js';
import { processService, threadService } from './services.js';
import type { TaskContext } from './task-context.js';

/** What `task.with()` can set. */
export interface TaskOptions {
  /** Runs the task in place of the engine's pool. */
  executor?: Executor;
}

const NO_OPTIONS: TaskOptions = {};

/**
 * A call to make in a worker thread. It runs each time it is yielded, and gives the function's result.
 * The function must be exported by a module, or else use nothing from outside itself.
 *
 * ```ts
 * import { hashFile } from './work.js';
 * const hash = yield* new Task(hashFile, path);
 * ```
 */
export class Task<T = unknown, Args extends unknown[] = unknown[]> implements Operation<T> {
  /** The function to call. */
  readonly fn: (...args: never) => T | PromiseLike<T>;
  /** Its arguments. */
  readonly args: Readonly<Args>;
  // Not #private: with() copies a task without knowing its subclass's constructor.
  /** @internal */
  readonly site: CallSite;
  /** @internal */
  readonly options: TaskOptions = NO_OPTIONS;

  constructor(fn: (this: TaskContext, ...args: Args) => T | PromiseLike<T>, ...args: Args) {
    if (typeof fn !== 'function') {
      throw new InvalidArgumentError(
        `A task needs a function, but got ${show(fn)}. ` +
          `Write new ${new.target.name}(fn, ...args), not new ${new.target.name}(fn(...args)).`,
      );
    }
    this.fn = fn as (...args: unknown[]) => T;
    this.args = args;
    this.site = captureSite();
  }

  /** Gives a copy of the task with these options. */
  with(options: TaskOptions): this {
    checkOptions('task.with()', options, {
      executor: (value, label) => checkFunction((value as Executor | null)?.submit, `${label}: its submit`),
    });
    const copy = Object.create(Object.getPrototypeOf(this) as object) as this;
    return Object.assign(copy, this, { options: { ...this.options, ...options } });
  }

  /** Makes `yield* task` work. */
  [Symbol.iterator](): Iterator<unknown, T, unknown> {
    return action<T>((resolve, reject) =>
      this.submitTo(this.executorIn(currentFiber().environment), resolve, reject),
    )[Symbol.iterator]();
  }

  /** @internal */
  [inspect.custom](): string {
    return `${this.constructor.name}(${labelOf(this.fn)})`;
  }

  /** @internal */
  executorIn(environment: Environment): Executor {
    return this.options.executor ?? this.defaultExecutor(environment);
  }

  /** @internal */
  protected defaultExecutor(environment: Environment): Executor {
    return threadService.of(environment);
  }

  /** @internal Calls one of the two callbacks once, unless the returned function is called first. */
  submitTo(
    executor: Executor,
    onValue: (value: T) => void,
    onError: (error: Error) => void,
    group?: Group,
  ): () => void {
    let open = true;
    const resolve = (value: unknown): void => {
      if (!open) return;
      open = false;
      onValue(value as T);
    };
    const reject = (thrown: unknown): void => {
      if (!open) return;
      open = false;
      const error = isError(thrown) ? thrown : new ThrownValueError(`The task ${labelOf(this.fn)}`, thrown);
      onError(appendSite(error, this.site));
    };
    let cancel: unknown;
    try {
      cancel = executor.submit({ fn: this.fn as Work['fn'], args: this.args, resolve, reject, group });
    } catch (error) {
      reject(error);
    }
    if (cancel instanceof Promise) cancel.catch(reject); // an executor written as an async function
    return () => {
      if (!open) return;
      open = false;
      if (typeof cancel === 'function') cancel();
    };
  }
}

/** A `Task` that runs in a child process: for native code that is not thread-safe, or that may crash. */
export class ProcessTask<T = unknown, Args extends unknown[] = unknown[]> extends Task<T, Args> {
  /** @internal */
  protected override defaultExecutor(environment: Environment): Executor {
    return processService.of(environment);
  }
}

/** A `Task` that runs on the GUI thread's own event loop: for async I/O. Closures work, and nothing is cloned. */
export class GTask<T = unknown, Args extends unknown[] = unknown[]> extends Task<T, Args> {
  /** @internal */
  protected override defaultExecutor(): Executor {
    return localExecutor;
  }
}
