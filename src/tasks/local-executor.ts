import { isThenable } from '../core/operation.js';
import type { Executor } from './executor.js';
import { RunningTask } from './task-context.js';

/** Calls the function at once, on this thread. */
export const localExecutor: Executor = {
  submit({ fn, args, resolve, reject }) {
    let cancelled = false;
    const context = new RunningTask(() => cancelled);
    let returned: unknown;
    try {
      returned = Reflect.apply(fn, context, args);
    } catch (error) {
      return reject(error);
    }
    if (!isThenable(returned)) return resolve(returned);
    returned.then(resolve, reject);
    return () => {
      cancelled = true;
      context.refresh();
    };
  },
};
