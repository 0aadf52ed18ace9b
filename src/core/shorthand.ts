import { types } from 'node:util';
import { all } from './all.js';
import { NotAnOperationError, show } from './errors.js';
import { isThenable, type Operation } from './operation.js';
import { until } from './until.js';

/** A plain `yield` of an array is short for `all`, and of a promise for `until`. Anything else is refused. */
export function expandShorthand(yielded: unknown): Operation<unknown> {
  if (Array.isArray(yielded)) return all(yielded);
  if (isThenable(yielded)) return until(yielded);
  throw notAnOperation(yielded);
}

function notAnOperation(value: unknown): NotAnOperationError {
  const advice = types.isGeneratorFunction(value)
    ? 'Call the generator function, and yield what it returns.'
    : typeof value === 'function'
      ? 'To run a function in a thread, yield new Task(fn, ...args).'
      : 'Yield a task, a job, a generator, a promise, or an array of these.';
  return new NotAnOperationError(`Cannot wait for ${show(value)}: it is not an operation. ${advice}`);
}
