import { Fifo } from '../../core/fifo.js';
import type { Group, Work } from '../executor.js';
import type { FunctionReference } from '../functions/reference.js';

/** One task on its way through the pool. */
export interface Entry {
  readonly work: Work;
  readonly lane: Lane;
  /** Unset while the function is being looked up. */
  reference: FunctionReference | undefined;
  state: 'queued' | 'sent' | 'over';
  /** While sent: tells the worker that the task is cancelled. */
  tell?: () => void;
  /** True once a worker has died just before running it. */
  survivedCrash?: boolean;
}

/** The waiting tasks of one `MultiTask`, or all the single ones. Lanes take turns, so none starves another. */
export class Lane {
  readonly maxWorkers: number;
  /** How many workers hold tasks of this lane. */
  workers = 0;
  /** How many tasks wait, not counting cancelled ones that are still in the queue. */
  size = 0;
  readonly #queue = new Fifo<Entry>();
  readonly #group: Group | undefined;
  readonly #total: { count: number };

  /** `total` counts the waiting tasks of all of a pool's lanes. */
  constructor(total: { count: number }, group?: Group) {
    this.#total = total;
    this.#group = group;
    this.maxWorkers = group?.maxWorkers ?? Infinity;
  }

  /** How many more workers it could use now. */
  get demand(): number {
    return this.#group?.isHeld() ? 0 : Math.min(this.size, this.maxWorkers - this.workers);
  }

  get first(): Entry | undefined {
    while (this.#queue.first && this.#queue.first.state !== 'queued') this.#queue.shift();
    return this.#queue.first;
  }

  add(entry: Entry): void {
    this.#queue.push(entry);
    this.size++;
    this.#total.count++;
  }

  /** Takes a waiting task out, wherever it stands. */
  remove(entry: Entry, state: 'sent' | 'over'): void {
    entry.state = state;
    this.#total.count--;
    if (--this.size === 0) this.#queue.clear();
    else if (entry === this.#queue.first) this.#queue.shift();
  }

  /** Puts back, at the front, tasks that a worker did not run. */
  restore(entries: readonly Entry[]): void {
    for (const entry of entries) entry.state = 'queued';
    this.#queue.restore(entries);
    this.size += entries.length;
    this.#total.count += entries.length;
  }
}
