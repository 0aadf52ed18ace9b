import { EngineClosedError } from '../../core/runtime/errors.js';
import { asSetUpFailure, WorkerCrashError } from '../common/errors.js';

/** The errors that the end of one worker leads to. */
export class Crash {
  readonly #how: string;
  readonly #options: ErrorOptions | undefined;

  /** `how` completes the sentence "The worker ...". */
  constructor(how: string, cause: unknown) {
    this.#how = how;
    this.#options = cause === undefined ? undefined : { cause };
  }

  /** The error for a task that the worker had. Unless the task ran, its arguments are not to blame. */
  ofTask(label: string, stage: 'loaded' | 'held' | 'ran'): WorkerCrashError {
    const message = `The worker ${this.#how} while it ${stage} the task ${label}.`;
    if (stage !== 'ran') return asSetUpFailure(this.#error(message));
    return this.#error(`${message} The task was not run again, as it may be partly done.`);
  }

  ofStart(): WorkerCrashError {
    return this.#error(
      `A worker could not start: it ${this.#how}. Check the program's Node flags, and the modules that it preloads with --require or --import.`,
    );
  }

  /** The error for a dedicated worker that has ended between calls, and so has lost its state. */
  ofState(): WorkerCrashError {
    return this.#error(
      `A DedicatedWorker ${this.#how}. Its next call runs in a new worker, which does not have the old one's state.`,
    );
  }

  #error(message: string): WorkerCrashError {
    return new WorkerCrashError(message, this.#options);
  }
}

export function closedError(): EngineClosedError {
  return new EngineClosedError(
    'The engine or DedicatedWorker closed before the task was done. Raise gracePeriod to give it longer.',
  );
}

export function strayError(cause: Error): WorkerCrashError {
  return new WorkerCrashError(
    `A worker met an uncaught error that belongs to no running task (${cause.message}). A task should await all that it starts.`,
    { cause },
  );
}
