import { types } from 'node:util';
import { show } from '../../util/errors.js';
import { forgo } from './children.js';
import { NotAnOperationError } from './errors.js';
import { isThenable, type Operation, waitOn } from './operation.js';
import { waitForPromise } from './promise-wait.js';
import { openScope } from './scope.js';

/** A plain `yield` of an array is short for `all`, and of a promise for `until`. Anything else is refused. */
export function expandShorthand(yielded: unknown): Operation<unknown> {
  if (Array.isArray(yielded)) return waitForArray(yielded);
  if (isThenable(yielded)) return waitForPromise(yielded);
  throw notAnOperation(yielded);
}

/** The operation behind `all`, and behind a plain `yield` of an array. */
export function waitForArray(operations: readonly unknown[]): Operation<unknown[]> {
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

function notAnOperation(value: unknown): NotAnOperationError {
  const advice = types.isGeneratorFunction(value)
    ? 'Call the generator function, and yield what it returns.'
    : typeof value === 'function'
      ? 'To run a function in a thread, yield new Task(fn, ...args).'
      : 'Yield a task, a job, a generator, a promise, or an array of these.';
  return new NotAnOperationError(`Cannot wait for ${show(value)}: it is not an operation. ${advice}`);
}
