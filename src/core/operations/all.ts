import { InvalidArgumentError, show } from '../../util/errors.js';
import type { Operation, ResultOf, Yieldable } from '../runtime/operation.js';
import { waitForArray } from '../runtime/shorthand.js';

/**
 * Runs operations side by side and gives their results in order. If one fails, the rest are cancelled, and
 * its error is thrown once they have ended. This is the typed form of yielding an array.
 *
 * ```ts
 * const [text, size] = yield* all([new Task(readText, path), new Task(measure, path)]);
 * ```
 */
export function all<const T extends readonly Yieldable[]>(operations: T): Operation<ResultOf<T>> {
  if (!Array.isArray(operations)) {
    throw new InvalidArgumentError(`all() takes one array of operations, but got ${show(operations)}.`);
  }
  return waitForArray(operations) as Operation<ResultOf<T>>;
}
