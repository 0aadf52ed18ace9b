import { checkFunction } from '../../util/check.js';
import { InvalidStateError } from '../../util/errors.js';
import { FIELDS, printFields } from '../../util/label.js';
import { Action, type Resolve, type Wait } from '../runtime/action.js';
import { defaultEnvironment, type Environment } from '../runtime/environment.js';
import { Cancelled, NotAnOperationError } from '../runtime/errors.js';
import type { Fiber } from '../runtime/fiber.js';
import { waitFor } from '../runtime/invoke.js';
import type { Operation } from '../runtime/operation.js';
import { noteAwait } from '../runtime/promise-owners.js';
import { neverUnhandled } from '../runtime/quiet-rejections.js';
import { Routine } from '../runtime/routine.js';
import { currentFiber, running } from '../runtime/running.js';
import type { GiveBack } from '../runtime/taken.js';
import { type Next, type Reader, StreamBuffer } from './stream-buffer.js';
import type { StreamSink } from './stream-sink.js';

const NEXT: Wait = { label: 'Stream.next' };

/**
 * Many values over time. Each value goes to one reader. A stream closes with the job that opened it, and if that
 * cuts it short, reading it throws.
 */
export class Stream<T> implements AsyncIterable<T>, Disposable {
  /** @internal */
  owner: Fiber | undefined = running.fiber;
  readonly #environment: Environment = this.owner?.environment ?? defaultEnvironment;
  readonly #buffer = new StreamBuffer<T>(this.#environment, () => this.owner?.resources?.delete(this));
  /** How many calls of `forEach` and `for await` loops are reading it. */
  #loops = 0;

  /** Opens a stream. `source` runs at once, and the function that it returns runs when the stream ends. */
  constructor(source: (sink: StreamSink<T>) => void | (() => void)) {
    checkFunction(source, 'The source of a Stream');
    this.#buffer.open(source);
    if (this.owner) (this.owner.resources ??= new Set()).add(this);
  }

  /** Waits for the next value: `{ done: false, value }`, or `{ done: true }` at the end. */
  next(): Operation<IteratorResult<T, undefined>> {
    return new Action<Next<T>>(NEXT, (resolve, reject) =>
      this.#buffer.request(currentFiber() as Reader, resolve, reject),
    );
  }

  /**
   * Calls `body` for each value, then closes the stream. If `body` is a generator function or returns an
   * operation or a promise, the next value waits for it.
   */
  forEach(body: (value: T) => unknown): Operation<void> {
    checkFunction(body, 'The argument of forEach()');
    return new Routine('Stream.forEach', () => this.#loop(body));
  }

  /** Waits for the end, and gives all values that had not been read. */
  toArray(): Operation<T[]> {
    return new Routine('Stream.toArray', () => this.#collect());
  }

  /** Holds values back from the reader, and asks the source to hold off. None is lost. */
  pause(): void {
    this.#buffer.pause();
  }

  /** Undoes `pause()`. */
  resume(): void {
    this.#buffer.resume();
  }

  /** Stops the source and drops the unread values. Readers see the end. An unread error goes to `onError`. */
  close(): void {
    this.#buffer.close();
  }

  /** The same as `close()`, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Makes `for await` work. Leaving the loop closes the stream. */
  [Symbol.asyncIterator](): AsyncIterator<T, undefined> {
    const reader: Reader = { isLoop: true };
    let left = false;
    const leave = (): void => {
      if (!left) this.#leaveLoop(false);
      left = true;
    };
    this.#loops++;
    return {
      next: () =>
        new Promise((give, fail) => {
          if (left) return give({ done: true, value: undefined });
          const settled = noteAwait({ ...NEXT });
          const resolve = (step: Next<T>): void => {
            settled?.();
            give(step);
          };
          const reject = (error: unknown): void => {
            settled?.();
            fail(this.#buffer.wasCutShort ? neverUnhandled(error as Error, this.#environment) : error);
          };
          this.#buffer.request(reader, resolve as Resolve<Next<T>>, reject);
        }),
      return: async () => {
        leave();
        return { done: true, value: undefined };
      },
    };
  }

  /** @internal */
  protected get wasReadToEnd(): boolean {
    return this.#buffer.wasReadToEnd;
  }

  /** @internal Lets it outlast the job that opened it. */
  disown(): this {
    this.owner?.resources?.delete(this);
    this.owner = undefined;
    return this;
  }

  /** @internal */
  [FIELDS](): object {
    return this.#buffer.describe();
  }

  /** @internal */
  release(owner: Fiber): void {
    const buffer = this.#buffer;
    const isBeingRead = this.#loops > 0 || buffer.hasReaders;
    // A job cannot end before its async generator has. If that generator read on, the job might never end.
    const goesOn =
      buffer.sink.goesOn?.(isBeingRead) ?? (isBeingRead && buffer.isComplete && !owner.cancelAsked);
    if (goesOn && !owner.drivesAsyncGenerator) this.disown();
    else buffer.cutShort(cutShortError(owner, buffer.wasRead));
  }

  /**
   * Calls `body` for each value. For each value that the source has lent, it adds the way to give it back to `loans`.
   */
  *#loop(body: (value: T) => unknown, loans?: GiveBack[]): Generator<unknown, void> {
    const buffer = this.#buffer;
    const reader: Reader = { isLoop: true, loans };
    const next = new Action<Next<T>>(NEXT, (resolve, reject) => buffer.request(reader, resolve, reject));
    let interrupted = true;
    this.#loops++;
    try {
      for (let step = yield* next; !step.done; step = buffer.takeReady() ?? (yield* next)) {
        const rest = waitFor(body(step.value));
        if (rest) yield* rest;
      }
      interrupted = false;
    } finally {
      this.#leaveLoop(interrupted);
    }
  }

  *#collect(): Generator<unknown, T[]> {
    const values: T[] = [];
    const buffer = this.#buffer;
    const loans: GiveBack[] = [];
    const giveBack = (): void => (buffer.borrows ? loans.forEach((loan) => loan()) : buffer.restore(values));
    let complete = false;
    try {
      yield* this.#loop((value) => void values.push(value), loans);
      complete = true;
      return values;
    } finally {
      if (complete && values.length > 0) running.fiber?.hasTaken(giveBack);
      else if (buffer.borrows || this.#loops > 0) giveBack();
    }
  }

  /** Called when a loop ends. The last reader to leave closes the stream. */
  #leaveLoop(interrupted: boolean): void {
    const buffer = this.#buffer;
    if (--this.#loops > 0 || buffer.hasReaders) return;
    if (!interrupted) this.close();
    else if (!buffer.sink.goesOn?.(false)) {
      const message =
        'The stream was closed before its end, because an earlier reader was cancelled or failed. Open a new stream to read again.';
      buffer.cutShort(new InvalidStateError(message));
    }
  }
}

/** What the readers of a stream get, if the job that opened it ends first. */
function cutShortError(owner: Fiber, wasRead: boolean): Error {
  if (!wasRead) {
    return new InvalidStateError(
      'This stream was closed, unread, when the job that opened it ended. Read it inside that job.',
    );
  }
  if (owner.cancelAsked)
    return new Cancelled(
      'The stream was cut short, because the job that opened it was cancelled.',
      owner.abort,
    );
  return new InvalidStateError(
    'The stream was cut short, because the job that opened it ended. Read it inside that job.',
  );
}

printFields(Stream);

// The iterator is left out of the type, so that TypeScript rejects the loop. In JavaScript, the error says why.
Object.defineProperty(Stream.prototype, Symbol.iterator, {
  value() {
    throw new NotAnOperationError(
      'A Stream cannot be read with for...of, spread or a bare yield, because its values come later. ' +
        'Use yield* stream.forEach(fn), yield* stream.toArray(), or for await.',
    );
  },
});
