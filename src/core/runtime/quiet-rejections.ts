// An async function that nobody awaits ends the program if it throws. That must not happen because the library cut
// its wait short. Only the function's caller has its promise, so the rejection is caught where Node announces it.
// A listener would not do: it would hide the program's own rejections from Node, and show these to other listeners.
import type { Environment } from './environment.js';
import { Cancelled } from './errors.js';

const quiet = new WeakMap<object, Pick<Environment, 'report'>>();
let intercepting = false;

/** If this error ends up as an unhandled rejection, it goes to `onError`, or nowhere if it is `Cancelled`. */
export function neverUnhandled<E>(error: E, environment: Pick<Environment, 'report'>): E {
  if (Object(error) === error) quiet.set(error as object, environment);
  if (intercepting) return error;
  intercepting = true;
  const emit = process.emit as (...args: unknown[]) => boolean;
  process.emit = function (this: unknown, ...args: unknown[]): boolean {
    const reporter = args[0] === 'unhandledRejection' && quiet.get(args[1] as object);
    if (!reporter) return emit.apply(this, args);
    if (!(args[1] instanceof Cancelled)) reporter.report(args[1]);
    return true;
  } as typeof process.emit;
  return error;
}
