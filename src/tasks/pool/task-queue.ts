import { Fifo } from '../../core/fifo.js';
import type { Group } from '../executors/executor.js';
import { Backlog } from '../common/slices.js';
import type { Order, Span } from './submission.js';

/**
 * The tasks of one `MultiTask`, or all the single ones. Lanes take turns, both for workers and for the GUI thread's
 * time, so none starves another.
 */
export class Lane {
  readonly maxWorkers: number;
  /** How many workers hold tasks of this lane. */
  workers = 0;
  /** How many tasks wait, not counting cancelled ones that are still in the queue. */
  size = 0;
  /** Outcomes and remarks that handlers have yet to get. */
  readonly news: Backlog = new Backlog();
  readonly #queue = new Fifo<Span>();
  readonly #group: Group | undefined;
  readonly #total: { count: number };

  /** `total` counts the waiting tasks of all of a pool's lanes. */
  constructor(total: { count: number }, group?: Group) {
    this.#total = total;
    this.#group = group;
    this.maxWorkers = group?.maxWorkers ?? Infinity;
  }

  /** How many of its tasks may start now. */
  get startable(): number {
    return this.#group?.isHeld() ? 0 : this.size;
  }

  /** How many more workers it could use now. */
  get demand(): number {
    return Math.min(this.startable, this.maxWorkers - this.workers);
  }

  get first(): Span | undefined {
    let span: Span | undefined;
    while ((span = this.#queue.first) && (span.size === 0 || span.order.cancelled)) this.#queue.shift();
    return span;
  }

  /** The tasks that wait, in order. */
  *spans(): Generator<Span> {
    if (!this.first) return;
    for (const span of this.#queue) if (span.size > 0 && !span.order.cancelled) yield span;
  }

  add(span: Span): void {
    this.#queue.push(span);
    this.count(span.order, span.size);
  }

  /** Puts back, at the front, tasks that a worker did not run. */
  restore(spans: readonly Span[]): void {
    const wanted = spans.filter(({ order }) => !order.cancelled);
    this.#queue.restore(wanted);
    for (const span of wanted) this.count(span.order, span.size);
  }

  /** Takes the first tasks of a waiting span out of the queue. */
  take(span: Span, count: number): Span {
    const taken = span.part(span.from, (span.from += count));
    if (!span.order.cancelled) this.count(span.order, -count);
    return taken;
  }

  /** Records that tasks of an order have joined the queue, or have left it. */
  count(order: Order, change: number): void {
    order.queued += change;
    this.#total.count += change;
    if ((this.size += change) === 0) this.#queue.clear();
  }

  /** Adds results to the news. The first is that of the task at `from`. */
  resolve(order: Order, from: number, values: unknown[]): void {
    this.news.push(() => {
      if (!order.cancelled) order.series.resolve(from, values);
      return true;
    });
  }

  /** Adds a failure for each task of a span to the news. */
  reject({ order, from, to }: Span, makeError: () => unknown): void {
    if (from === to) return;
    this.news.push(() => {
      if (!order.cancelled) order.series.reject(from, makeError());
      return ++from === to || order.cancelled;
    });
  }
}
