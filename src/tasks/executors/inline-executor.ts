import type { AsyncResource } from 'node:async_hooks';
import { captureContext } from '../../core/async-context.js';
import { Fifo } from '../../core/fifo.js';
import { cloneError } from '../wire/codec/clone-error.js';
import { copy } from '../clone/pack.js';
import { blocksOf, detach } from '../wire/codec/transfer.js';
import { labelOf } from '../common/errors.js';
import type { Executor, Work } from './executor.js';
import { runHere } from './local-executor.js';
import { fillSlots } from '../context/remote.js';

interface Entry {
  readonly work: Work;
  readonly context: AsyncResource;
  cancelled: boolean;
  stop?: void | (() => void);
}

/**
 * Stands in for a pool: one task at a time, on this thread, in the order of submission, with values cloned.
 * A task starts after its handler has been suspended, as it would in a worker.
 */
export class InlineExecutor implements Executor {
  readonly talks = true;
  readonly #queue = new Fifo<Entry>();
  #current: Entry | undefined;
  #scheduled = false;
  #flushing = false;

  submit(work: Work): () => void {
    const entry: Entry = { work, context: captureContext(), cancelled: false };
    this.#queue.push(entry);
    this.#schedule();
    return () => {
      entry.cancelled = true;
      entry.stop?.();
      this.#finish(entry);
    };
  }

  /** Runs queued tasks until none is left, or one has to be awaited. */
  flush(): void {
    if (this.#flushing) return;
    this.#flushing = true;
    for (let entry; !this.#current && (entry = this.#queue.shift());) {
      if (!entry.cancelled) entry.context.runInAsyncScope(this.#run, this, entry);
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
    if (this.#queue.size > 0) this.#schedule();
  }

  #run(entry: Entry): void {
    const { fn, resolve, reject, talk } = entry.work;
    let args = talk ? fillSlots(entry.work.args, talk.slots, () => undefined) : entry.work.args;
    try {
      args = copy(args);
      detach(blocksOf(talk?.options.transfer));
    } catch (cause) {
      return reject(cloneError(labelOf(fn), 'arguments', args, cause));
    }
    const settle = (part: 'result' | 'error') => (value: unknown) => {
      this.#finish(entry);
      try {
        value = copy(value);
      } catch (cause) {
        return reject(cloneError(labelOf(fn), part, value, cause));
      }
      (part === 'result' ? resolve : reject)(value);
    };
    // One that talks may wait for another task, or for a reader that does, so it does not hold up the queue.
    if (!talk?.mayWait) this.#current = entry;
    entry.stop = runHere({ fn, args, talk, resolve: settle('result'), reject: settle('error') }, copy);
  }
}
