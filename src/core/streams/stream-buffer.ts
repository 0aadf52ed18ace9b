// What stands between a stream's source and its readers: the unread values, the readers that wait, and how the stream
// has ended. `Stream` is the public face of it.
//
// The obvious design is an async iterator over an array. But a reader has to go on inside the `push` that feeds it,
// since no promise settles while a toolkit runs its own loop. So everything here is synchronous, and a reader may ask
// again, pause or close the stream while it is being served. To keep that from recursing, each change only updates the
// state and calls `#deliver`, which is one loop that is never entered twice.
//
// No value may be lost to a reader that is cancelled, or that loses a race. So `next()` gets its value as a `Taken`,
// which can return it to its place. A loop needs no such care, since its body gets each value at once.
//
// A source that pushes as it likes is asked to hold off at `HIGH_WATER` unread values, and to go on at half of that. A
// source that others read too, such as a queue, is asked for a value only when a reader waits, and only lends it. If
// that reader has gone, the value goes back to the source and does not stay here.
//
// A stream that is cut short must not look complete, so its readers get an error. A failure that nobody has read when
// the stream closes is reported.
import { WaitList } from '../../util/wait-list.js';
import type { Resolve } from '../runtime/action.js';
import type { Environment } from '../runtime/environment.js';
import { running } from '../runtime/running.js';
import { type GiveBack, Taken } from '../runtime/taken.js';
import { ItemBuffer } from './item-buffer.js';
import type { StreamSink } from './stream-sink.js';

/** With this many values unread, the source is asked to hold off. */
const HIGH_WATER = 1024;

export type Next<T> = IteratorResult<T, undefined>;

/** A job that calls `next()`, or a loop. */
export interface Reader {
  /** True for a loop, whose body gets each value at once, so that none is ever dropped on the way. */
  readonly isLoop?: true;
  /** Set for a loop that collects the values. It gathers the functions that give back those which were lent. */
  readonly loans?: GiveBack[];
}

type Request<T> = [reader: Reader, resolve: Resolve<Next<T>>, reject: (error: unknown) => void];

/** What stands between a stream's source and its readers: the values, the back-pressure, and how it ended. */
export class StreamBuffer<T> {
  readonly sink: StreamSink<T>;
  wasRead = false;
  /** True once a reader has come to the end of the source, with no value dropped on the way. */
  wasReadToEnd = false;
  /** True if its values are lent by the source. */
  borrows = false;
  readonly #environment: Environment;
  readonly #onOver: () => void;
  readonly #values = new ItemBuffer<T | Taken<T>>(() => this.#deliver());
  readonly #readers = new WaitList<Request<T>>();
  /** The error with which the source has failed. Each reader gets it once, and then sees the end. */
  #failure: { readonly error: unknown; readonly told: WeakSet<object>; unread: boolean } | undefined;
  /** The error that every reader gets, once the stream has been closed with values missing. */
  #cutShort: Error | undefined;
  #cleanUp: unknown;
  #ended = false;
  #closed = false;
  #paused = false;
  /** True if the source may be holding off, and so is owed a call of `onDrain`. */
  #wasFull = false;
  #delivering = false;

  /** `onOver` is called once there is nothing left to close. */
  constructor(environment: Environment, onOver: () => void) {
    this.#environment = environment;
    this.#onOver = onOver;
    const isFull = (): boolean => this.#paused || this.#values.size >= HIGH_WATER;
    const isWanted = (): boolean => !this.#readers.empty && !this.#paused && this.#values.size === 0;
    const push = (value: T | Taken<T>): void => {
      if (this.#ended) return;
      this.#values.push(value);
      this.#wasFull ||= isFull();
      this.#deliver();
    };
    this.sink = {
      push,
      lend: (value) => {
        this.borrows = true;
        if (this.#ended) value.giveBack();
        else push(value);
      },
      end: () => this.#end(),
      fail: (error) => {
        if (!this.#ended) this.#failure = { error, told: new WeakSet(), unread: true };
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
      goesOn: undefined,
    };
  }

  get hasReaders(): boolean {
    return !this.#readers.empty;
  }

  /** True if the source has given all its values. */
  get isComplete(): boolean {
    return this.#ended && !this.#failure;
  }

  get wasCutShort(): boolean {
    return this.#cutShort !== undefined;
  }

  /** The fields that `console.log` shows of the stream. */
  describe(): object {
    const over = this.#closed ? 'closed' : this.#failure ? 'failed' : this.#ended && 'ended';
    return {
      state: over || (this.#paused ? 'paused' : 'open'),
      unread: this.#values.size,
      waiting: this.#readers.size,
    };
  }

  open(source: (sink: StreamSink<T>) => void | (() => void)): void {
    this.#cleanUp = source(this.sink);
    if (this.#ended) this.#stopSource();
  }

  /** Adds a reader that waits for one value. Returns the function that withdraws it. */
  request(...request: Request<T>): () => void {
    this.wasRead = true;
    const withdraw = this.#readers.add(request);
    this.#deliver();
    return withdraw;
  }

  /** The next value, if a wait would give it at once. This saves a reader of many values the cost of the waits. */
  takeReady(): Next<T> | undefined {
    const { size } = this.#values;
    if (size === 0 || this.#paused || this.borrows || this.hasReaders || running.fiber?.cancelAsked)
      return undefined;
    if ((this.#wasFull && size <= HIGH_WATER / 2) || this.sink.mayDeliver?.(this.#deliver) === false)
      return undefined;
    return { done: false, value: this.#values.shift() as T };
  }

  /** Puts values that were read at the front again. */
  restore(values: readonly T[]): void {
    this.#values.restore(values);
  }

  pause(): void {
    this.#paused = this.#wasFull = true;
  }

  resume(): void {
    this.#paused = false;
    this.#deliver();
  }

  /** Closes the stream. Unless its readers have had all of it, each gets this error from now on. */
  cutShort(error: Error): void {
    const isWhole = this.#ended && this.#values.size === 0 && !this.#failure?.unread && this.wasRead;
    if (!this.#closed && isWhole) this.wasReadToEnd = true;
    else if (!this.#closed) this.#cutShort = error;
    this.close();
  }

  close(): void {
    const failure = this.#failure?.unread ? this.#failure : undefined;
    if (failure) this.#failure = undefined;
    this.#closed = this.#ended = true;
    this.#paused = false;
    this.#onOver();
    this.#dropValues();
    this.#end();
    if (failure) this.#environment.report(failure.error);
  }

  #dropValues(): void {
    while (this.#values.size > 0) {
      const value = this.#values.shift();
      if (value instanceof Taken) value.giveBack();
    }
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

  /** Serves the waiting readers. One that asks again while it is being served waits for the loop's next round. */
  readonly #deliver = (): void => {
    if (this.#delivering) return;
    this.#delivering = true;
    while (!this.#paused) {
      if (this.#wasFull && !this.#ended && this.#values.size <= HIGH_WATER / 2) {
        this.#wasFull = false;
        this.#callSource(() => this.sink.onDrain?.());
        continue;
      }
      if (this.sink.wanted && !this.#ended) this.#askSource();
      if (this.#readers.empty || (this.#values.size === 0 && !this.#ended)) break;
      if (this.#values.size > 0 && this.sink.mayDeliver?.(this.#deliver) === false) break;
      this.#serve(this.#readers.shift()!);
    }
    this.#delivering = false;
    // If a lent value is still here, no reader can take it now, so it goes back to its source.
    if (this.borrows) this.#dropValues();
  };

  #askSource(): void {
    try {
      this.sink.onWanted?.();
    } catch (error) {
      this.sink.fail(error);
    }
  }

  #serve([reader, resolve, reject]: Request<T>): void {
    if (this.#values.size > 0 && !this.#cutShort) {
      if (reader.isLoop && !this.borrows) return resolve({ done: false, value: this.#values.shift() as T });
      const { value, giveBack } = (this.borrows ? this.#values.shift() : this.#values.take()) as Taken<T>;
      reader.loans?.push(giveBack);
      return resolve(reader.isLoop ? { done: false, value } : new Taken({ done: false, value }, giveBack));
    }
    this.#onOver();
    if (!this.#closed) this.wasReadToEnd = true;
    const failure = this.#failure;
    if (this.#cutShort) reject(this.#cutShort);
    else if (!failure || failure.told.has(reader)) resolve({ done: true, value: undefined });
    else {
      failure.unread = false;
      failure.told.add(reader);
      reject(failure.error);
    }
  }
}
