import type { AsyncResource } from 'node:async_hooks';
import { isError, toError } from '../../core/errors.js';
import { captureContext } from '../../core/async-context.js';
import { cloneError } from '../wire/codec/clone-error.js';
import { copy } from '../wire/codec/copy.js';
import { blocksOf } from '../wire/codec/transfer.js';
import { labelOf } from '../common/errors.js';
import type { Executor, Work } from './executor.js';
import { PriorityQueue } from './priority-queue.js';
import { runHere } from './local-executor.js';
import { fillSlots } from '../context/remote.js';

interface Entry {
  readonly work: Work;
  readonly context: AsyncResource;
  readonly priority: number;
  waiting: boolean;
  stop?: void | (() => void);
}

/**
 * Stands in for a pool: one task at a time, on this thread, by priority and then in order, with values cloned.
 * A task starts after its handler has been suspended, as it would in a worker.
 */
export class InlineExecutor implements Executor {
  readonly takesMessages = true;
  readonly #queue = new PriorityQueue<Entry>(({ waiting }) => waiting);
  #current: Entry | undefined;
  #scheduled = false;
  #flushing = false;

  submit(work: Work): () => void {
    const priority = work.options?.priority ?? work.group?.priority ?? 0;
    const entry: Entry = { work, context: captureContext(), priority, waiting: true };
    this.#queue.push(entry, priority);
    this.#schedule();
    return () => {
      entry.waiting = false;
      entry.stop?.();
      this.#finish(entry);
    };
  }

  /** Runs queued tasks until none is left, or one has to be awaited. */
  flush(): void {
    if (this.#flushing) return;
    this.#flushing = true;
    for (let entry; !this.#current && (entry = this.#queue.first);) {
      entry.waiting = false;
      this.#queue.noteTurn(entry.priority);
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
    const { fn, resolve, reject, run, options } = entry.work;
    let args = run ? fillSlots(entry.work.args, run.slots, () => undefined) : entry.work.args;
    try {
      args = copy(args, { isList: true, transfer: blocksOf(options?.transfer) });
    } catch (cause) {
      return reject(cloneError(labelOf(fn), 'arguments', args, cause));
    }
    const settle = (part: 'result' | 'error') => (value: unknown) => {
      this.#finish(entry);
      try {
        value = copy(value);
      } catch (cause) {
        // Wrapped in an error, as it would be on arrival, it crosses whatever it holds.
        if (part === 'error' && !isError(value))
          return reject(copy(toError(value, `The task ${labelOf(fn)}`)));
        return reject(cloneError(labelOf(fn), part, value, cause));
      }
      (part === 'result' ? resolve : reject)(value);
    };
    // One with a stream or a proxy may wait for another task, or for a reader that does, so it does not hold up the queue.
    if (!run?.mayWait) this.#current = entry;
    entry.stop = runHere(
      { fn, args, run, resolve: settle('result'), reject: settle('error') },
      (value, role) => {
        try {
          return copy(value);
        } catch (cause) {
          throw cloneError(labelOf(fn), role, value, cause);
        }
      },
    );
  }
}
