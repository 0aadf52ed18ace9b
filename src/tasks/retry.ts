// Only the types of `retry` know tasks. Its work is done in time/retry.ts.
import type { Outcome } from '../core/runtime/invoke.js';
import type { Operation, ResultOf, Steps } from '../core/runtime/operation.js';
import { repeatUntilSuccess, type RetryAttempt, type RetryOptions } from '../time/retry.js';
import type { MultiTask } from './multi-task.js';
import type { Task } from './task.js';

/**
 * Runs a function or a task until it succeeds, and gives its value. It waits between attempts, on the job's clock, and
 * throws the last error if none is left. It never retries a cancellation.
 *
 * ```ts
 * const page = yield* retry(new Task(download, url), {
 *   attempts: 5,
 *   onRetry: (error, { attempt, attempts }) => show(`Attempt ${attempt + 1} of ${attempts}`),
 * });
 * ```
 */
export function retry<T>(block: (attempt: RetryAttempt) => Steps<T>, options?: RetryOptions): Operation<T>;
export function retry<R>(block: (attempt: RetryAttempt) => R, options?: RetryOptions): Operation<Outcome<R>>;
export function retry<K extends Task>(task: K, options?: RetryOptions): Operation<ResultOf<K>>;
export function retry<K extends Task>(tasks: MultiTask<K>, options?: RetryOptions): Operation<ResultOf<K>[]>;
export function retry(work: unknown, options: RetryOptions = {}): Operation<unknown> {
  return repeatUntilSuccess(work, options);
}
