import { action } from './action.js';
import { checkAmount, checkOptions } from './check.js';
import { ClosedResourceError, EndOfResource, WouldBlock } from './errors.js';
import { Fifo } from './fifo.js';
import type { Operation } from './operation.js';
import { Stream } from './stream.js';
import { WaitList } from './wait-list.js';

interface Getter<T> {
  /** False if it no longer wants an item. */
  readonly wants: () => boolean;
  readonly take: (item: T) => void;
  readonly end: () => void;
}

interface Putter<T> {
  readonly item: T;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Passes items between jobs, first in, first out. A cancelled `get` loses no item, and a cancelled `put` adds none. */
export class Queue<T = unknown> {
  /** How many items it holds before `put` waits. With 0, each `put` waits for a `get`. */
  readonly capacity: number;
  readonly #items = new Fifo<T>();
  readonly #getters = new WaitList<Getter<T>>();
  readonly #putters = new WaitList<Putter<T>>();
  #closed = false;

  constructor(options: { capacity?: number } = {}) {
    checkOptions('Queue', options, { capacity: checkAmount });
    this.capacity = options.capacity ?? Infinity;
  }

  /** How many items it holds. */
  get size(): number {
    return this.#items.size;
  }

  /** True once `close()` has been called. */
  get closed(): boolean {
    return this.#closed;
  }

  /** Adds an item, waiting for room. Throws `ClosedResourceError` if the queue is or gets closed. */
  put(item: T): Operation<void> {
    return action((resolve, reject) =>
      this.#offer(item, resolve) ? undefined : this.#putters.add({ item, resolve, reject }),
    );
  }

  /** Adds an item, or throws `WouldBlock` if there is no room. A waiting `get` goes on inside this call. */
  putNowait(item: T): void {
    if (!this.#offer(item, () => {}))
      throw new WouldBlock('The queue is full. To wait for room, use yield* queue.put(item).');
  }

  /** Takes an item, waiting for one. Throws `EndOfResource` once the queue is closed and empty. */
  get(): Operation<T> {
    return action((take, reject) =>
      this.#request({ wants: () => true, take, end: () => reject(endOfResource()) }),
    );
  }

  /** Takes an item, or throws `WouldBlock` if there is none yet, or `EndOfResource` if there will be none. */
  getNowait(): T {
    let taken!: T;
    if (this.#supply((item) => (taken = item))) return taken;
    throw this.#closed
      ? endOfResource()
      : new WouldBlock('The queue is empty. To wait for an item, use yield* queue.get().');
  }

  /** Reads the queue until it is closed and empty. It takes an item only for a reader that is waiting. */
  stream(): Stream<T> {
    return new Stream((sink) => {
      let withdraw: (() => void) | undefined;
      sink.onWanted = () => {
        withdraw?.();
        withdraw = this.#request({ wants: () => sink.wanted, take: sink.push, end: sink.end });
      };
      return () => withdraw?.();
    });
  }

  /** Takes no more items. Those that it holds can still be got. */
  close(): void {
    this.#closed = true;
    const [putters, getters] = [this.#putters.drain(), this.#getters.drain()];
    for (const { reject } of putters) reject(closedError());
    for (const { end } of getters) end();
  }

  /** `accepted` comes before any other job runs, so that none can cancel a put that has happened. */
  #offer(item: T, accepted: () => void): boolean {
    if (this.#closed) throw closedError();
    let getter = this.#getters.shift();
    while (getter && !getter.wants()) getter = this.#getters.shift();
    if (!getter && this.size >= this.capacity) return false;
    accepted();
    if (getter) getter.take(item);
    else this.#items.push(item);
    return true;
  }

  #request(getter: Getter<T>): (() => void) | undefined {
    if (this.#supply(getter.take)) return undefined;
    if (!this.#closed) return this.#getters.add(getter);
    getter.end();
    return undefined;
  }

  #supply(take: (item: T) => void): boolean {
    const putter = this.#putters.shift();
    if (putter) this.#items.push(putter.item);
    if (this.size === 0) return false;
    take(this.#items.shift() as T);
    putter?.resolve();
    return true;
  }
}

function closedError(): ClosedResourceError {
  return new ClosedResourceError(
    'The queue is closed, so the item was not added. Close it after the last put.',
  );
}

function endOfResource(): EndOfResource {
  return new EndOfResource(
    'The queue is closed and empty. Catch EndOfResource, or read it with queue.stream().',
  );
}
