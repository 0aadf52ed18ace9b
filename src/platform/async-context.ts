// What AsyncLocalStorage follows. Node carries it across an await, and the library carries it across a yield.
import { AsyncResource } from 'node:async_hooks';

const OPTIONS = { requireManualDestroy: true };

/** Before Node 24 the stores are fields of the resource, so one that has been entered is still up to date. */
export const CONTEXTS_GO_STALE: boolean =
  parseInt(process.versions.node) >= 24 ||
  `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes('async-context-frame');

export function captureContext(): AsyncResource {
  return new AsyncResource('async-gui', OPTIONS);
}

/** Makes a callback run in the present context, whoever calls it. `AsyncResource.bind` takes far longer. */
export function bindContext<Args extends unknown[], R>(callback: (...args: Args) => R): (...args: Args) => R {
  const context = captureContext();
  return (...args) => context.runInAsyncScope(callback, undefined, ...args);
}
