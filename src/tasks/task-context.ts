import { Cancelled } from '../core/errors.js';

/** What `this` is inside a task. */
export interface TaskContext {
  /** Aborts when the task is cancelled. Its event needs the event loop: in a busy loop, use `throwIfCancelled`. */
  readonly signal: AbortSignal;
  /** Throws `Cancelled` if the task has been cancelled. It works in a busy loop. */
  throwIfCancelled(): void;
}

const MESSAGE = 'The task was cancelled. Let this error end it.';

export class RunningTask implements TaskContext {
  readonly #isCancelled: () => boolean;
  #abort: AbortController | undefined;

  constructor(isCancelled: () => boolean) {
    this.#isCancelled = isCancelled;
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    this.refresh();
    return this.#abort.signal;
  }

  throwIfCancelled(): void {
    if (this.refresh()) throw new Cancelled(MESSAGE);
  }

  /** Says whether the task has been cancelled, and brings the signal up to date. */
  refresh(): boolean {
    const cancelled = this.#isCancelled();
    if (cancelled && this.#abort?.signal.aborted === false) this.#abort.abort(new Cancelled(MESSAGE));
    return cancelled;
  }
}
