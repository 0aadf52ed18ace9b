import type { Taken } from '../runtime/taken.js';

/** The writing end of a `Stream`. */
export interface StreamSink<T> {
  /** Adds a value. It is kept even when `full` is true. A waiting reader goes on inside this call. */
  push(value: T): void;
  /** Ends the stream after the values so far. */
  end(): void;
  /** Ends the stream with an error, which the reader gets after the values so far. */
  fail(error: unknown): void;
  /** True while the reader is paused or far behind. A source that can hold off should. */
  readonly full: boolean;
  /** Set this to be called when the reader has caught up or resumed. */
  onDrain: (() => void) | undefined;
  /** True while a reader is waiting, so that a value pushed now would go straight to it. */
  readonly wanted: boolean;
  /** Set this to be called when a reader has to wait, for a source that makes values only on demand. */
  onWanted: (() => void) | undefined;
  /** @internal Asked before a reader gets a value. If it says no, it must call `retry` later. */
  mayDeliver?: (retry: () => void) => boolean;
  /**
   * @internal Asked before the stream is cut short. A source that outlives the stream's job, as a queue does, may say
   * that the readers can go on.
   */
  goesOn?: (isBeingRead: boolean) => boolean;
  /** @internal Adds a value that the stream gives back unless a reader gets it. */
  lend(value: Taken<T>): void;
}
