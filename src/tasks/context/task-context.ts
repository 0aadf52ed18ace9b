import { Cancelled } from '../../core/runtime/errors.js';
import { checkTransferable, type Transferable } from '../codec/transfer.js';

/** What `this` is inside a task. `Progress` is the type of what it reports, and so of what `onProgress` gets. */
export interface TaskContext<Progress = unknown> {
  /** Aborts when the task is cancelled. Its event needs the event loop: in a busy loop, use `throwIfCancelled`. */
  readonly signal: AbortSignal;
  /** Throws `Cancelled` if the task has been cancelled. It works in a busy loop. */
  throwIfCancelled(): void;
  /** Tells the task's `onProgress`, if it has one. The value is copied at once. It works in a busy loop. */
  progress(value: Progress): void;
  /** Moves these buffers with the result, or with the next value of a stream, in place of copying them. */
  transfer(...buffers: Transferable[]): void;
}

const MESSAGE = 'The task was cancelled. If you caught this error, throw it again so that the task stops.';

export class RunningTask implements TaskContext {
  readonly #isCancelled: () => boolean;
  readonly #onProgress: ((value: unknown) => void) | undefined;
  #abort: AbortController | undefined;
  #cancelled = false;
  #toTransfer: Transferable[] | undefined;

  constructor(isCancelled: () => boolean, onProgress: ((value: unknown) => void) | undefined) {
    this.#isCancelled = isCancelled;
    this.#onProgress = onProgress;
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    this.#refresh();
    return this.#abort.signal;
  }

  throwIfCancelled(): void {
    if (this.#refresh()) throw new Cancelled(MESSAGE);
  }

  progress(value: unknown): void {
    this.#onProgress?.(value);
  }

  transfer(...buffers: Transferable[]): void {
    checkTransferable(buffers, 'The arguments of this.transfer()');
    (this.#toTransfer ??= []).push(...buffers);
  }

  /** What the task has asked to move since the last time. */
  takeTransfer(): Transferable[] | undefined {
    const list = this.#toTransfer;
    this.#toTransfer = undefined;
    return list;
  }

  cancel(): void {
    this.#cancelled = true;
    this.#refresh();
  }

  /** Says whether the task has been cancelled, and brings the signal up to date. */
  #refresh(): boolean {
    this.#cancelled ||= this.#isCancelled();
    if (this.#cancelled && this.#abort?.signal.aborted === false) this.#abort.abort(new Cancelled(MESSAGE));
    return this.#cancelled;
  }
}
