import { InvalidArgumentError, show } from '../../util/errors.js';
import { isThenable, type Operation } from '../runtime/operation.js';
import { waitForPromise } from '../runtime/promise-wait.js';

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
  return waitForPromise(promise);
}
