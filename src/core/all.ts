import { forgo } from './children.js';
import { InvalidArgumentError, show } from './errors.js';
import { type Operation, type ResultOf, waitOn, type Yieldable } from './operation.js';
import { openScope } from './scope.js';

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
  return openScope(
    'all',
    (scope) => {
      // A function is no operation here, as it is none for a plain yield.
      for (const operation of operations) {
        scope.add(typeof operation === 'function' ? waitOn(operation) : operation, (child) => {
          if (!child.finished) scope.fiber.cancel(child.abort);
        });
      }
    },
    {
      forgo: (environment) => forgo(operations, environment),
      conclude: ({ children }) => ({ value: children.map((child) => child.outcome), children }),
    },
  );
}
