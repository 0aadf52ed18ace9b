import { types } from 'node:util';
import { InvalidStateError } from './errors.js';

const used = new WeakSet<object>();

/** For what an attempt of `retry` runs. A generator that has ended gives `undefined`, which would pass for a success. */
export function refuseSecondRun(operation: unknown): void {
  if (!types.isGeneratorObject(operation)) return;
  if (!used.has(operation)) return void used.add(operation);
  throw new InvalidStateError(
    'The block of retry() uses a generator that an earlier attempt has used, and that runs only once. Make it inside the block.',
  );
}
