// `createHook` and `executionAsyncResource` are experimental. `AsyncLocalStorage` is the stable way to do this, but
// entering it costs more than a small task does.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import { warnOfChange } from './changed.js';

const OWNER = Symbol('async-gui.owner');
type Resource = { [OWNER]?: number };

/** The state that the hook shares with its user. These are plain fields because each task reads and writes them. */
export interface Ownership {
  /** The owner of the code that is on the stack, or 0 to inherit the owner of the running callback. */
  readonly current: number;
  /** The hook adds one for each promise that is made. */
  promises: number;
}

/** From now on, labels each new timer, promise and other async resource with the owner of the code that makes it. */
export function labelAsyncResources(ownership: Ownership): void {
  createHook({
    init(_id, type, _trigger, resource: Resource) {
      if (type === 'PROMISE') ownership.promises++;
      resource[OWNER] = ownership.current || ownerOfCallback();
    },
  }).enable();
  const before = ownership.promises;
  if (ownerOfPromise(Promise.resolve()) !== undefined && ownership.promises > before) return;
  warnOfChange(
    'async_hooks.createHook',
    'An uncaught error in a worker will not fail the task that caused it.',
  );
}

/** The owner of the timer or promise whose callback is running, or 0. */
export function ownerOfCallback(): number {
  return (executionAsyncResource() as Resource)[OWNER] ?? 0;
}

export function ownerOfPromise(promise: Promise<unknown>): number | undefined {
  return (promise as Resource)[OWNER];
}
