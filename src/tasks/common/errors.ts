import { Cancelled } from '../../core/runtime/errors.js';
import { declareMistakes } from '../../util/repeatable.js';

/** A function that no module exports uses a variable from outside itself, which a worker does not have. */
export class CapturedVariableError extends ReferenceError {
  override readonly name = 'CapturedVariableError';
  readonly code = 'ERR_CAPTURED_VARIABLE';
  /** The name of the variable. */
  readonly variable: string;

  constructor(functionName: string, variable: string) {
    super(
      `The task ${functionName} uses "${variable}" from outside itself, which a worker cannot see. ` +
        'Pass it as an argument, or export the function from a module that is not the entry file. ' +
        'In a bundled program, get the function from workerModule().',
    );
    this.variable = variable;
  }
}

/** The function cannot be sent to a worker: it is bound or native, say, and no module exports it. */
export class UnsendableFunctionError extends TypeError {
  override readonly name = 'UnsendableFunctionError';
  readonly code = 'ERR_UNSENDABLE_FUNCTION';
}

/** A worker could not load a task's module, or did not find the function in it. See `cause`. */
export class TaskImportError extends Error {
  override readonly name = 'TaskImportError';
  readonly code = 'ERR_TASK_IMPORT';
}

/** An argument or the result of a task cannot cross by structured clone. */
export class CloneError extends TypeError {
  override readonly name = 'CloneError';
  readonly code = 'ERR_CLONE';
}

/** The worker ended while it ran the task, or could not start. */
export class WorkerCrashError extends Error {
  override readonly name = 'WorkerCrashError';
  readonly code = 'ERR_WORKER_CRASH';
}

/** A task ran for longer than its `timeout`, and has been cancelled. */
export class TaskTimeoutError extends Error {
  override readonly name = 'TaskTimeoutError';
  readonly code = 'ERR_TASK_TIMEOUT';
}

/** A value is too large to cross, or too many tasks are waiting. */
export class LimitError extends RangeError {
  override readonly name = 'LimitError';
  readonly code = 'ERR_LIMIT';
}

declareMistakes(CapturedVariableError, CloneError, UnsendableFunctionError);

const setUpFailures = new WeakSet<object>();

/** Marks a failure that has nothing to do with the task's arguments. */
export function asSetUpFailure<E>(error: E): E {
  if (error instanceof Error) setUpFailures.add(error);
  return error;
}

/** If the task would have failed with any arguments, returns a text that all failures with the same cause share. */
export function commonCauseOf(error: Error): string | undefined {
  const classes = [TaskImportError, CapturedVariableError, UnsendableFunctionError];
  if (!setUpFailures.has(error) && !classes.some((Class) => error instanceof Class)) return undefined;
  return error.cause instanceof Error ? error.cause.message : error.message;
}

/** The answer to a task's call to the GUI thread, once that task is over. */
export function callCancelled(): Cancelled {
  return new Cancelled('The task has ended or been cancelled, so its call to the GUI thread was cancelled.');
}

/** A function's name for a message, or the start of its source if it has none. */
export function labelOf(fn: { readonly name: string }): string {
  if (fn.name) return `${fn.name}()`;
  const source = String(fn).replace(/\s+/g, ' ');
  return `\`${source.length > 60 ? `${source.slice(0, 57)}...` : source}\``;
}

/** Like `labelOf`, but without the parentheses, for a list. */
export function nameOfTask(fn: { readonly name: string }): string {
  return fn.name || labelOf(fn);
}
