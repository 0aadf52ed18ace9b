import type { TaskContext } from './context/task-context.js';
import type { Executor } from './executors/executor.js';
import { Task } from './task.js';

/** asyncgui's name for `new Task(fn, ...args)`. */
export function runInThread<T, Args extends unknown[], Progress = unknown>(
  fn: (this: TaskContext<Progress>, ...args: Args) => T | PromiseLike<T>,
  ...args: Args
): Task<T, Args, Progress> {
  return new Task(fn, ...args);
}

/** asyncgui's name for `new Task(fn, ...args).with({ executor })`. */
export function runInExecutor<T, Args extends unknown[]>(
  executor: Executor,
  fn: (...args: Args) => T | PromiseLike<T>,
  ...args: Args
): Task<T, Args> {
  return new Task(fn, ...args).with({ executor: executor ?? null });
}
