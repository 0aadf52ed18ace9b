import { Cancelled } from '../../core/runtime/errors.js';
import { labelAsyncResources, ownerOfCallback, ownerOfPromise } from '../../platform/async-owners.js';
import { toError } from '../../util/errors.js';

/** A call that has yet to end, and that an uncaught error can fail. */
export interface Crashable {
  crash(error: Error): void;
}

/** Follows each timer and promise back to the call that made it, so that an uncaught error fails the right task. */
export class ErrorTracker {
  /** The number of the call whose function is on the stack, or 0. */
  current = 0;
  /** How many promises have been made. A call that made none cannot have left a rejection. */
  promises = 0;
  /** The real `process.exit`. The one that tasks see refuses a call from a task that is over. */
  readonly exit: (code?: number) => never = process.exit.bind(process);
  readonly #excused = new Set<unknown>();

  /** `onUncaught` gets the error only if it belongs to none of the `running` calls. */
  constructor(running: ReadonlyMap<number, Crashable>, onUncaught: (stray: Error | undefined) => void) {
    labelAsyncResources(this);
    const owner = (): number => this.current || ownerOfCallback();
    const handle = (thrown: unknown, culprit: number): void => {
      // A request that was left unawaited is cancelled when its task ends.
      if (thrown instanceof Cancelled || (thrown !== undefined && this.#excused.has(thrown))) return;
      const error = toError(thrown, 'A task');
      const call = running.get(culprit);
      onUncaught(call ? undefined : error);
      call?.crash(error);
    };
    // In a thread, Node 22.22 tells of one error twice in a row.
    const fresh = new Set<unknown>();
    process.on('uncaughtException', (error) => {
      if (fresh.has(error)) return;
      fresh.add(error);
      process.nextTick(() => fresh.delete(error));
      handle(error, owner());
    });
    process.on('unhandledRejection', (reason, promise) => handle(reason, ownerOfPromise(promise) ?? owner()));
    process.exit = (code) => {
      if (this.current === 0 && owner() !== 0 && !running.has(owner()))
        throw new Error('process.exit() was called by a task that is over');
      return this.exit(code as number | undefined);
    };
  }

  /** Ignores an error that has been reported in another way. */
  excuse(error: unknown): void {
    this.#excused.add(error);
  }
}
