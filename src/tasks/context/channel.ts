import { callingFiber, runForCaller } from '../../core/runtime/awaited-job.js';
import { type Job, start } from '../../core/runtime/job.js';
import { noteUse } from '../../core/runtime/never-run.js';
import type { Awaitable, Operation } from '../../core/runtime/operation.js';
import { Routine } from '../../core/runtime/routine.js';
import type { Stream } from '../../core/streams/stream.js';
import { Queue } from '../../core/sync/queue.js';
import { checkAmount, checkOptions } from '../../util/check.js';
import { FIELDS, LABEL, labelIn, printFields } from '../../util/label.js';
import { declareRemote } from './remote.js';

/** Makes an operation that `await` runs too. With `endsWithCaller`, it is cancelled with the job of the awaiting code. */
function awaitable<T>(operation: Operation<T>, endsWithCaller: boolean): Awaitable<T> {
  const routine = new Routine(labelIn(operation)!, () => operation[Symbol.iterator]());
  const get = (): Awaitable<T>['then'] => {
    noteUse(routine);
    // JavaScript reads `then` while the awaiting code is on the stack, and calls it later.
    const caller = endsWithCaller ? callingFiber() : undefined;
    return (onValue, onError) => {
      if (!endsWithCaller) return (start(operation) as Job<T>).then(onValue, onError);
      return runForCaller(operation, caller, (job) => start(job)).then(onValue, onError);
    };
  };
  // oxlint-disable-next-line unicorn/no-thenable
  return Object.defineProperty(routine, 'then', { get }) as Routine<T> & Awaitable<T>;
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
    const queue = new Queue<T>({ capacity: options.capacity ?? 64 });
    this.#queue = queue;
    queue[LABEL] = 'Channel';
    declareRemote(this, {
      kind: 'channel',
      serve: (method, [item]) => queue[method as 'put' | 'get' | 'restore' | 'close'](item as T),
    });
  }

  /** @internal Marks it as more than data, so that it is refused where it could not work. */
  get [Symbol.toStringTag](): string {
    return 'Channel';
  }

  /** @internal */
  [FIELDS](): object {
    return this.#queue[FIELDS]();
  }

  /** Adds an item, waiting for room. Throws `ClosedResourceError` if the channel is or gets closed. */
  put(item: T): Awaitable<void> {
    return awaitable(this.#queue.put(item), false);
  }

  /** Takes an item, waiting for one. Throws `EndOfResource` once the channel is closed and empty. */
  get(): Awaitable<T> {
    // The wait is cancelled with the job that awaits it. Otherwise the async function of a cancelled job would still
    // take an item, and that item would be lost.
    return awaitable(this.#queue.get(), true);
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

printFields(Channel);
