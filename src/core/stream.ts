import { action, type ActionBody } from './action.js';
import { checkFunction } from './check.js';
import { defaultEnvironment, type Environment } from './environment.js';
import { InvalidStateError, NotAnOperationError } from './errors.js';
import type { Fiber } from './fiber.js';
import { Fifo } from './fifo.js';
import { waitFor } from './invoke.js';
import type { Operation } from './operation.js';
import { running } from './running.js';
import { WaitList } from './wait-list.js';

/** With this many values unread, the source is asked to hold off. */
const HIGH_WATER = 1024;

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
  /** @internal Adds all of them before the reader goes on. */
  pushAll(values: readonly T[]): void;
}

type Next<T> = IteratorResult<T, undefined>;
type Reader<T> = Parameters<ActionBody<Next<T>>>;

/** Many values over time. Each value goes to one reader. A stream closes with the job that opened it. */
export class Stream<T> implements AsyncIterable<T>, Disposable {
  /** @internal */
  owner: Fiber | undefined = running.fiber;
  readonly #environment: Environment = this.owner?.environment ?? defaultEnvironment;
  readonly #values = new Fifo<T>();
  readonly #readers = new WaitList<Reader<T>>();
  readonly #sink: StreamSink<T>;
  #failure: { error: unknown } | undefined;
  #cleanUp: unknown;
  #ended = false;
  #paused = false;
  #wasFull = false;
  #delivering = false;
  #read = false;
  #releasedUnread = false;

  /** Opens a stream. `source` runs at once, and the function that it returns runs when the stream ends. */
  constructor(source: (sink: StreamSink<T>) => void | (() => void)) {
    checkFunction(source, 'The source of a Stream');
    const isFull = (): boolean => this.#paused || this.#values.size >= HIGH_WATER;
    const isWanted = (): boolean => !this.#readers.empty && !this.#paused && this.#values.size === 0;
    const pushAll = (values: readonly T[]): void => {
      if (this.#ended) return;
      for (let i = 0; i < values.length; i++) this.#values.push(values[i]!);
      this.#wasFull ||= isFull();
      this.#deliver();
    };
    this.#sink = {
      push: (value) => pushAll([value]),
      pushAll,
      end: () => this.#end(),
      fail: (error) => {
        if (!this.#ended) this.#failure = { error };
        this.#end();
      },
      get full() {
        return isFull();
      },
      get wanted() {
        return isWanted();
      },
      onDrain: undefined,
      onWanted: undefined,
      mayDeliver: undefined,
    };
    this.#cleanUp = source(this.#sink);
    if (this.#ended) this.#stopSource();
    if (this.owner) (this.owner.resources ??= new Set()).add(this);
  }

  /** Waits for the next value: `{ done: false, value }`, or `{ done: true }` at the end. */
  next(): Operation<IteratorResult<T, undefined>> {
    return action((...reader) => this.#request(reader));
  }

  /**
   * Calls `body` for each value, then closes the stream. If `body` is a generator function or returns an
   * operation or a promise, the next value waits for it.
   */
  *forEach(body: (value: T) => unknown): Operation<void> {
    checkFunction(body, 'The argument of forEach()');
    const next = this.next();
    try {
      for (let step = yield* next; !step.done; step = this.#takeReady() ?? (yield* next)) {
        const rest = waitFor(body(step.value));
        if (rest) yield* rest;
      }
    } finally {
      this.close();
    }
  }

  /** Waits for the end, and gives all values that had not been read. */
  *toArray(): Operation<T[]> {
    const values: T[] = [];
    yield* this.forEach((value) => void values.push(value));
    return values;
  }

  /** Holds values back from the reader, and asks the source to hold off. None is lost. */
  pause(): void {
    this.#paused = this.#wasFull = true;
  }

  /** Undoes `pause()`. */
  resume(): void {
    this.#paused = false;
    this.#deliver();
  }

  /** Stops the source and drops the unread values. Readers see the end. An unread error goes to `onError`. */
  close(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    this.#paused = false;
    this.#values.clear();
    this.owner?.resources?.delete(this);
    this.#end();
    if (failure) this.#environment.report(failure.error);
  }

  /** The same as `close()`, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Makes `for await` work. Leaving the loop closes the stream. */
  [Symbol.asyncIterator](): AsyncIterator<T, undefined> {
    return {
      next: () => new Promise((...reader) => void this.#request(reader)),
      return: async () => {
        this.close();
        return { done: true, value: undefined };
      },
    };
  }

  /** @internal Lets it outlast the job that opened it. */
  disown(): this {
    this.owner?.resources?.delete(this);
    this.owner = undefined;
    return this;
  }

  /** @internal */
  release(): void {
    this.#releasedUnread = !this.#read;
    this.close();
  }

  /** The next value, if a wait would give it at once. This saves a reader of many values the cost of the waits. */
  #takeReady(): Next<T> | undefined {
    if (this.#values.size === 0 || this.#paused || !this.#readers.empty || running.fiber?.cancelAsked)
      return undefined;
    if (
      (this.#wasFull && this.#values.size <= HIGH_WATER / 2) ||
      this.#sink.mayDeliver?.(this.#deliver) === false
    )
      return undefined;
    return { done: false, value: this.#values.shift() as T };
  }

  #request(reader: Reader<T>): () => void {
    if (this.#releasedUnread) {
      throw new InvalidStateError(
        'This stream was closed, unread, when the job that opened it ended. Read it inside that job.',
      );
    }
    this.#read = true;
    const withdraw = this.#readers.add(reader);
    this.#deliver();
    return withdraw;
  }

  #end(): void {
    this.#ended = true;
    this.#stopSource();
    this.#deliver();
  }

  #stopSource(): void {
    const cleanUp = this.#cleanUp;
    this.#cleanUp = undefined;
    if (typeof cleanUp === 'function') this.#callSource(cleanUp as () => void);
  }

  #callSource(call: () => void): void {
    try {
      call();
    } catch (error) {
      this.#environment.report(error);
    }
  }

  /** A loop, not a recursion: a reader that asks again while it is being served is served on the next round. */
  readonly #deliver = (): void => {
    if (this.#delivering) return;
    this.#delivering = true;
    while (!this.#paused) {
      if (this.#wasFull && !this.#ended && this.#values.size <= HIGH_WATER / 2) {
        this.#wasFull = false;
        this.#callSource(() => this.#sink.onDrain?.());
        continue;
      }
      if (this.#sink.wanted && !this.#ended) this.#askSource();
      if (this.#readers.empty || (this.#values.size === 0 && !this.#ended)) break;
      if (this.#values.size > 0 && this.#sink.mayDeliver?.(this.#deliver) === false) break;
      this.#serve(this.#readers.shift()!);
    }
    this.#delivering = false;
  };

  #askSource(): void {
    try {
      this.#sink.onWanted?.();
    } catch (error) {
      this.#sink.fail(error);
    }
  }

  #serve([resolve, reject]: Reader<T>): void {
    if (this.#values.size > 0) return resolve({ done: false, value: this.#values.shift() as T });
    const failure = this.#failure;
    this.#failure = undefined;
    this.owner?.resources?.delete(this);
    if (failure) reject(failure.error);
    else resolve({ done: true, value: undefined });
  }
}

// Left out of the type, so that TypeScript rejects the loop and JavaScript gets told why.
Object.defineProperty(Stream.prototype, Symbol.iterator, {
  value() {
    throw new NotAnOperationError(
      'A Stream cannot be read with for...of, spread or a bare yield, because its values come later. ' +
        'Use yield* stream.forEach(fn), yield* stream.toArray(), or for await.',
    );
  },
});
