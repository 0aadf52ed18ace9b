import { types } from 'node:util';
import { InvalidStateError } from '../util/errors.js';

const used = new WeakSet<object>();

/** For what an attempt of `retry` runs. A generator that has ended gives `undefined`, which would pass for a success. */
export function refuseSecondRun(operation: unknown): void {
  if (!types.isGeneratorObject(operation)) return;
  if (!used.has(operation)) return void used.add(operation);
  throw new InvalidStateError(
    'The function given to retry() uses the same generator as an earlier attempt, but a generator runs only once. ' +
      'Create it inside that function, so that each attempt gets a new one.',
  );
}
