import { AsyncLocalStorage } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { Cancelled, toError } from '../../core/errors.js';

/** A call, as far as blame goes. */
export interface Suspect {
  readonly over: boolean;
  crash(error: Error): void;
}

/** Follows each timer and promise back to the call that made it, so that no task answers for another's fault. */
export class Blame {
  /** How many promises have been made. A call that made none cannot have left a rejection. */
  promises = 0;
  /** Ends the worker, whoever asks. */
  readonly exit: (code?: number) => never = process.exit.bind(process);
  readonly #context = new AsyncLocalStorage<Suspect>();
  readonly #excused = new Set<unknown>();

  /** `onUncaught` gets the error only if it belongs to no running call. */
  constructor(onUncaught: (stray: Error | undefined) => void) {
    promiseHooks.onInit(() => void this.promises++);
    const handle = (thrown: unknown): void => {
      // A request that was left unawaited is cancelled when its task ends.
      if (thrown instanceof Cancelled || (thrown !== undefined && this.#excused.has(thrown))) return;
      const error = toError(thrown, 'A task');
      const suspect = this.#context.getStore();
      const isRunning = suspect !== undefined && !suspect.over;
      onUncaught(isRunning ? undefined : error);
      if (isRunning) suspect.crash(error);
    };
    process.on('uncaughtException', handle).on('unhandledRejection', handle);
    process.exit = (code) => {
      if (this.#context.getStore()?.over) throw new Error('process.exit() was called by a task that is over');
      return this.exit(code as number | undefined);
    };
  }

  run<T>(suspect: Suspect, call: () => T): T {
    return this.#context.run(suspect, call);
  }

  /** Ignores an error that has been reported in another way. */
  excuse(error: unknown): void {
    this.#excused.add(error);
  }
}
