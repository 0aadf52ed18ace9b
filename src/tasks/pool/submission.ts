import type { Series } from '../executors/executor.js';
import type { FunctionReference } from '../functions/reference.js';
import type { Lane } from './task-queue.js';
import type { PoolWorker } from './pool-worker.js';

/** A series on its way through the pool. */
export class Order {
  readonly series: Series;
  readonly lane: Lane;
  /** How many of its tasks wait in the lane. */
  queued = 0;
  /** Its spans that workers hold, with the holder of each. */
  readonly sent: Map<Span, PoolWorker> = new Map();
  cancelled = false;

  constructor(series: Series, lane: Lane) {
    this.series = series;
    this.lane = lane;
  }

  cancel(): void {
    if (this.cancelled) return;
    this.cancelled = true;
    this.lane.count(this, -this.queued);
    for (const [span, worker] of this.sent) worker.cancel(span);
  }
}

/**
 * Neighbours in a series that call the same function. The pool moves spans, not tasks: an object for each task
 * would cost more than a small task does.
 */
export class Span {
  readonly order: Order;
  /** Unset while the function is being looked up. */
  reference: FunctionReference | undefined;
  /** The index of its first task. It moves on as tasks are sent or answered. */
  from: number;
  /** The index after its last task. */
  to: number;
  /** Once sent: the number of the call at `from`. */
  call = 0;
  /** Once sent: how many more calls the worker will answer, for tasks that have been taken back. */
  takenBack = 0;
  /** The index of a task whose worker died just before running it. */
  suspect = -1;

  constructor(order: Order, reference: FunctionReference | undefined, from: number, to: number) {
    this.order = order;
    this.reference = reference;
    this.from = from;
    this.to = to;
  }

  get size(): number {
    return this.to - this.from;
  }

  /** A span of some of its tasks. */
  part(from: number, to: number): Span {
    const part = new Span(this.order, this.reference, from, to);
    part.suspect = this.suspect;
    return part;
  }
}
