import type { AsyncResource } from 'node:async_hooks';
import { setImmediate } from 'node:timers';
import { captureContext } from '../../platform/async-context.js';
import { isError, toError } from '../../util/errors.js';
import type { Link } from '../../util/wait-list.js';
import { cloneError, type Role } from '../codec/clone-error.js';
import { copy } from '../codec/copy.js';
import { blocksOf } from '../codec/transfer.js';
import { labelOf } from '../common/errors.js';
import { fillSlots } from '../context/remote.js';
import type { Executor, Work } from './executor.js';
import { runHere } from './local-executor.js';
import { PriorityQueue } from './priority-queue.js';

interface Entry {
  readonly work: Work;
  readonly context: AsyncResource;
  readonly priority: number;
  link?: Link<Entry>;
  stop?: void | (() => void);
}

/**
 * Stands in for a pool: one task at a time, on this thread, by priority and then in order, with values cloned.
 * A task starts after its handler has been suspended, as it would in a worker.
 */
export class InlineExecutor implements Executor {
  readonly takesMessages = true;
  readonly #queue = new PriorityQueue<Entry>();
  #current: Entry | undefined;
  #scheduled = false;
  #flushing = false;

  submit(work: Work): () => void {
    const priority = work.options?.priority ?? work.group?.priority ?? 0;
    const entry: Entry = { work, context: captureContext(), priority };
    entry.link = this.#queue.add(entry, priority);
    this.#schedule();
    return () => {
      this.#queue.remove(entry.link!, priority);
      entry.stop?.();
      this.#finish(entry);
    };
  }

  /** Runs queued tasks until none is left, or one has to be awaited. */
  flush(): void {
    if (this.#flushing) return;
    this.#flushing = true;
    while (!this.#current) {
      const entry = this.#queue.first;
      if (!entry) break;
      this.#queue.noteTurn(entry.priority);
      this.#queue.remove(entry.link!, entry.priority);
      entry.context.runInAsyncScope(this.#run, this, entry);
    }
    this.#flushing = false;
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      this.flush();
    });
  }

  #finish(entry: Entry): void {
    if (this.#current !== entry) return;
    this.#current = undefined;
    if (this.#queue.first) this.#schedule();
  }

  #run(entry: Entry): void {
    const { work } = entry;
    const call = prepareInline(work);
    // A task with a stream or a proxy may wait for another task, so it must not hold up the queue.
    if (call && !work.run?.exchange) this.#current = entry;
    entry.stop = call?.run(() => this.#finish(entry));
  }
}

/** A task whose arguments have been cloned, as for a worker. */
export interface InlineCall {
  readonly args: readonly unknown[];
  /** Calls its function, and `onOver` just before the outcome is given. Gives the function that cancels it. */
  run(onOver: () => void): void | (() => void);
  /** Gives an outcome in place of the function's. */
  settle(part: 'result' | 'error', value: unknown): void;
}

/** Clones a task's arguments. If they cannot be cloned, it fails the task and returns nothing. */
export function prepareInline(work: Work): InlineCall | void {
  const { fn, resolve, reject, run, options } = work;
  let args = run?.exchange ? fillSlots(work.args, run.exchange.slots, () => undefined) : work.args;
  try {
    args = copy(args, { isList: true, transfer: blocksOf(options?.transfer) });
  } catch (cause) {
    return reject(cloneError(labelOf(fn), 'arguments', args, cause));
  }
  const settle: InlineCall['settle'] = (part, value) => {
    try {
      value = copy(value);
    } catch (cause) {
      // A thrown value that is not an error would be wrapped in one on arrival. Inside an error, it always crosses.
      if (part === 'error' && !isError(value)) return reject(copy(toError(value, `The task ${labelOf(fn)}`)));
      return reject(cloneError(labelOf(fn), part, value, cause));
    }
    (part === 'result' ? resolve : reject)(value);
  };
  const cross = (value: unknown, role: Role): unknown => {
    try {
      return copy(value);
    } catch (cause) {
      throw cloneError(labelOf(fn), role, value, cause);
    }
  };
  const start: InlineCall['run'] = (onOver) => {
    const ending = (part: 'result' | 'error') => (value: unknown) => {
      onOver();
      settle(part, value);
    };
    return runHere({ ...work, args, resolve: ending('result'), reject: ending('error') }, cross);
  };
  return { args, run: start, settle };
}
