import { checkAmount, checkOptions } from '../../core/check.js';
import { Job, start } from '../../core/job.js';
import type { Awaitable, Operation } from '../../core/operation.js';
import { Queue } from '../../core/queue.js';
import { Routine } from '../../core/routine.js';
import type { Stream } from '../../core/stream.js';
import { declareRemote } from './remote.js';

function awaitable<T>(operation: Operation<T>): Awaitable<T> {
  const then: Awaitable<T>['then'] = (onValue, onError) => start(new Job(operation)).then(onValue, onError);
  // oxlint-disable-next-line unicorn/no-thenable
  return Object.assign(new Routine(() => operation[Symbol.iterator]()), { then });
}

/**
 * A bounded queue that jobs and tasks can share: pass it to a task as an argument. It lives on the GUI thread,
 * and each item goes to one reader.
 */
export class Channel<T = unknown> implements AsyncIterable<T> {
  readonly #queue: Queue<T>;

  /** `capacity` is how many items it holds before `put` waits. Default: 64. */
  constructor(options: { capacity?: number } = {}) {
    checkOptions('Channel', options, { capacity: checkAmount });
    const queue = (this.#queue = new Queue({ capacity: options.capacity ?? 64 }));
    declareRemote(this, {
      kind: 'channel',
      serve: (method, [item]) => queue[method as 'put' | 'get' | 'restore' | 'close'](item as T),
    });
  }

  /** @internal Marks it as more than data, so that it is refused where it could not work. */
  get [Symbol.toStringTag](): string {
    return 'Channel';
  }

  /** Adds an item, waiting for room. Throws `ClosedResourceError` if the channel is or gets closed. */
  put(item: T): Awaitable<void> {
    return awaitable(this.#queue.put(item));
  }

  /** Takes an item, waiting for one. Throws `EndOfResource` once the channel is closed and empty. */
  get(): Awaitable<T> {
    return awaitable(this.#queue.get());
  }

  /** Reads the channel until it is closed and empty. */
  stream(): Stream<T> {
    return this.#queue.stream();
  }

  /** Takes no more items. Those that it holds can still be got. */
  close(): void {
    this.#queue.close();
  }

  /** Makes `for await` work. */
  [Symbol.asyncIterator](): AsyncIterator<T, undefined> {
    return this.stream()[Symbol.asyncIterator]();
  }
}
