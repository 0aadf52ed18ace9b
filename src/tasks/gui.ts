import { invoke, type Outcome } from '../core/runtime/invoke.js';
import { Job, start } from '../core/runtime/job.js';
import { checkFunction } from '../util/check.js';
import { declareRemote } from './context/remote.js';

/**
 * Makes a function that a task can be given as an argument. Calling it there runs `fn` on the GUI thread, as a
 * job, and gives a promise of its result. That job is cancelled when the task is, or ends.
 *
 * ```ts
 * yield* new Task(copyFiles, from, to, gui((path: string) => confirmDialog(`Replace ${path}?`)));
 * ```
 */
export function gui<Args extends unknown[], R>(
  fn: (...args: Args) => R,
): (...args: Args) => Promise<Outcome<R>> {
  checkFunction(fn, 'The argument of gui()');
  function* call(args: unknown[]): Generator {
    const returned = fn(...(args as Args));
    try {
      return yield* invoke(() => returned);
    } finally {
      // A handler's job is not a child of its caller. This one was started for the task alone, so it is cancelled.
      if (returned instanceof Job) returned.cancel();
    }
  }
  const direct = async (...args: Args): Promise<Outcome<R>> => (await start(call(args))) as Outcome<R>;
  declareRemote(direct, { kind: 'function', serve: (_, args) => call(args) });
  return direct;
}
