import type { Board } from '../wire/shared-state.js';
import type { Span } from './submission.js';

/** The calls that one worker has been sent and has yet to answer. */
export class HeldCalls {
  /** The number of the last call that was sent. */
  last = 0;
  /** The number that the next one gets. Those of failed sends are passed over. */
  next = 1;
  size = 0;
  readonly #spans = new Set<Span>();
  /** By the call that each will have answered next. Only a dedicated worker's are answered out of turn. */
  readonly #byCall = new Map<number, Span>();

  get first(): Span | undefined {
    return this.#spans.values().next().value;
  }

  add(span: Span): void {
    span.call = this.next;
    this.next += span.size;
    this.last = this.next - 1;
    this.size += span.size;
    this.#spans.add(span);
    this.#byCall.set(span.call, span);
  }

  [Symbol.iterator](): Iterator<Span> {
    return this.#spans.values();
  }

  at(call: number): Span | undefined {
    return this.#byCall.get(call);
  }

  /** Strikes off the first calls of a span. Gives how many of them were for tasks that it still had. */
  answer(span: Span, count: number): number {
    const own = Math.min(count, span.size);
    this.#byCall.delete(span.call);
    this.size -= count;
    span.from += own;
    span.takenBack -= count - own;
    span.call += count;
    if (span.size + span.takenBack > 0) this.#byCall.set(span.call, span);
    else {
      this.#spans.delete(span);
      span.order.sent.delete(span);
    }
    return own;
  }

  /** Withdraws the calls that wait behind the current one, and gives their tasks. */
  takeBack(board: Board): Span[] {
    const first = this.first!.call;
    const spans = [...this.#spans].filter(({ order }) => !order.cancelled);
    const started = (span: Span, reached: number): number =>
      Math.min(span.size, Math.max(0, Math.max(first, reached) + 1 - span.call));
    const before = board.reached(first);
    board.takeBack(spans.map((span) => [span.call + started(span, before), span.call + span.size]));
    // One that was reached in the meantime either runs here or is answered as skipped.
    const after = board.reached(first);
    return spans.flatMap((span) => {
      const rest = span.part(span.from + started(span, after), span.to);
      span.to = rest.from;
      span.takenBack += rest.size;
      return rest.size > 0 ? [rest] : [];
    });
  }

  /** For a worker that has ended: which tasks must fail, and which may run elsewhere. */
  divide(reached: number, crashed: boolean): { failed: Span[]; unstarted: Span[] } {
    const { first } = this;
    const [failed, unstarted]: [Span[], Span[]] = [[], []];
    for (const span of this.#spans) {
      const { order, from, to } = span;
      order.sent.delete(span);
      if (order.cancelled || from === to) continue;
      let spent = order.series.talk?.options.transfer ? 1 : Math.max(0, reached + 1 - span.call);
      // The call that was next gets one more worker. If that dies too, it is the task's module or arguments.
      if (span === first && crashed) {
        if (span.suspect === from) spent ||= 1;
        span.suspect = from;
      }
      const border = Math.min(to, from + spent);
      if (border > from) failed.push(span.part(from, border));
      if (border < to) unstarted.push(span.part(border, to));
    }
    this.#spans.clear();
    this.#byCall.clear();
    this.size = 0;
    return { failed, unstarted };
  }
}
