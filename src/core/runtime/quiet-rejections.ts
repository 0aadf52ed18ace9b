// An async function that nobody awaits ends the program if it throws. That must not happen because the library cut
// its wait short. Only the function's caller has its promise, so the rejection is caught where Node announces it.
import { filterInEmit, filterInListener } from '../../platform/unhandled-rejections.js';
import type { Environment } from './environment.js';
import { Cancelled } from './errors.js';

const quiet = new WeakMap<object, Pick<Environment, 'report'>>();
/** How many of the quiet errors have not been collected, and so may still be thrown. */
let alive = 0;
const collected = new FinalizationRegistry<undefined>(() => {
  alive--;
  refilter();
});
let install = filterInEmit;
let uninstall: (() => void) | undefined;

/** If this error ends up as an unhandled rejection, it goes to `onError`, or nowhere if it is `Cancelled`. */
export function neverUnhandled<E extends object>(error: E, environment: Pick<Environment, 'report'>): E {
  quiet.set(error, environment);
  collected.register(error, undefined);
  alive++;
  refilter();
  return error;
}

/**
 * Once the last engine has closed, `process.emit` is the program's again. An async function may still be in a `finally`
 * block by then, with its `Cancelled` yet to come out, so a listener takes over.
 */
export function mayPatchProcess(isAllowed: boolean): void {
  const wanted = isAllowed ? filterInEmit : filterInListener;
  if (install === wanted) return;
  uninstall?.();
  uninstall = undefined;
  install = wanted;
  refilter();
}

function refilter(): void {
  if (alive > 0) uninstall ??= install(takeIfQuiet);
  else {
    uninstall?.();
    uninstall = undefined;
  }
}

function takeIfQuiet(reason: unknown): boolean {
  const reporter = quiet.get(reason as object);
  if (reporter && !(reason instanceof Cancelled)) reporter.report(reason);
  return reporter !== undefined;
}
