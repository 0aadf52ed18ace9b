import { killIfStuck } from './kill-after.js';
import type { Lane } from './task-queue.js';
import type { PoolWorker } from './pool-worker.js';
import type { Order, Span } from './submission.js';

/**
 * Counts the start of a worker against the limits of the task that waits for it. The task stays in its queue
 * meanwhile, so that a worker which comes free sooner can take it.
 */
export class StartTimers {
  readonly #waiting = new Map<PoolWorker, Span>();

  get active(): boolean {
    return this.#waiting.size > 0;
  }

  isFor(order: Order): boolean {
    return this.active && [...this.#waiting.values()].some((span) => span.order === order);
  }

  /** Call it when tasks have been handed out, or one has been cancelled. */
  update(starting: ReadonlySet<PoolWorker>, lanes: Iterable<Lane>): void {
    for (const [worker, span] of this.#waiting) {
      const { order } = span;
      if (order.queued > 0 && starting.has(worker)) continue;
      this.#waiting.delete(worker);
      const [holder] = order.sent.values();
      if (order.cancelled)
        killIfStuck(worker, span, {
          isOver: () => !starting.has(worker),
          isAtIt: () => false,
          isExclusive: true,
        });
      else if (holder !== worker) {
        // As it turns out, that was time in the queue.
        order.series.talk!.timeLimit?.reset();
        if (holder) order.series.talk!.timeLimit?.enter('start');
      }
    }
    if (starting.size === this.#waiting.size) return;

    const timed = new Set(this.#waiting.values());
    const next = nextInLine(lanes, starting.size).filter(
      (span) => span.order.series.talk && !timed.has(span),
    );
    for (const worker of starting) {
      const span = this.#waiting.has(worker) ? undefined : next.shift();
      if (!span) continue;
      this.#waiting.set(worker, span);
      span.order.series.talk!.timeLimit?.enter('start');
    }
  }
}

function nextInLine(lanes: Iterable<Lane>, count: number): Span[] {
  const spans: Span[] = [];
  for (const lane of lanes) {
    let room = Math.min(count, lane.demand);
    for (const span of lane.spans()) {
      if (room <= 0) break;
      spans.push(span);
      room -= span.size;
    }
    if (spans.length >= count) break;
  }
  return spans;
}
