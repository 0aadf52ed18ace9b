import { Action } from './action.js';
import type { Environment } from './environment.js';
import { Cancelled, InvalidArgumentError, show } from './errors.js';
import { generatorOf, isThenable, type Operation } from './operation.js';
import { currentFiber } from './running.js';

/** Promises whose rejection has reached a job or `onError`, and errors that a parent has taken over. */
const accountedFor = new WeakSet<object>();

/** An async block that awaits the child rejects with its error too, and that is no second failure. */
export function accountFor(error: unknown): void {
  if (Object(error) === error) accountedFor.add(error as object);
}

/**
 * Waits for a promise. This is the typed form of yielding it. Cancelling the job does not stop the promise:
 * pass the job's `signal` to whatever made it. A later rejection goes to `onError`, unless it is an abort.
 *
 * ```ts
 * const response = yield* until(fetch(url, { signal }));
 * ```
 */
export function until<T>(promise: PromiseLike<T>): Operation<T> {
  if (!isThenable(promise))
    throw new InvalidArgumentError(`until() takes a promise, but got ${show(promise)}.`);
  if (generatorOf(promise)) return promise as unknown as Operation<T>; // a job, which needs no microtask
  return new Action(
    (resolve, reject) => {
      const { environment } = currentFiber();
      let waiting = true;
      promise.then(resolve, (error) => {
        if (!waiting) return reportRejection(promise, error, environment);
        accountedFor.add(promise);
        reject(error);
      });
      return () => (waiting = false);
    },
    (environment) => abandon(promise, environment),
  );
}

/** Leaves a promise to itself, but for reporting its rejection. */
export function abandon(promise: PromiseLike<unknown>, environment: Pick<Environment, 'report'>): void {
  promise.then(undefined, (error) => reportRejection(promise, error, environment));
}

function reportRejection(
  promise: PromiseLike<unknown>,
  error: unknown,
  to: Pick<Environment, 'report'>,
): void {
  if (error instanceof Cancelled || (error as Error | undefined)?.name === 'AbortError') return;
  // Another job may be waiting for the same promise, further down its list of reactions.
  queueMicrotask(() => {
    if (accountedFor.has(promise) || accountedFor.has(error as object)) return;
    accountedFor.add(promise);
    to.report(error);
  });
}
