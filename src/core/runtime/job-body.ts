import { originOf } from './describe.js';
import { Fiber } from './fiber.js';
import { invoke, invokeLast } from './invoke.js';
import { noteUse } from './never-run.js';
import { waitOn } from './operation.js';
import { endsWith } from './routine.js';

/** The key of the method by which a `Job` that the program has made gives up its fiber, once, to be started. */
export const CLAIM: unique symbol = Symbol('claim');

/** The fiber of `body`, if that is a job that nothing has been given to start yet. */
export function claim(body: unknown): Fiber | undefined {
  return (body as { [CLAIM]?(): Fiber | undefined } | undefined)?.[CLAIM]?.();
}

/** The fiber that is to run a job's body. */
export function fiberFor(body: unknown): Fiber {
  return claim(body) ?? new Fiber(toGenerator(body), originOf(body));
}

const GENERATOR_FUNCTION: unknown = Object.getPrototypeOf(waitOn);

/** The generator that runs a job's body. */
export function toGenerator(body: unknown): Generator {
  noteUse(body);
  if (typeof body !== 'function') return relay(body);
  if (Object.getPrototypeOf(body) !== GENERATOR_FUNCTION) return invokeLast(body as () => unknown);
  // A generator function is called here, which runs only its parameters' defaults. `invokeLast` would cost more than
  // all the rest of a job.
  try {
    return body() as Generator;
  } catch (error) {
    return invoke(() => {
      throw error;
    });
  }
}

function* relay(yieldable: unknown): Generator {
  endsWith(yieldable);
  return yield yieldable;
}
