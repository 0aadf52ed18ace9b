import type { SharedWorkerState } from '../protocol/shared-state.js';
import type { TaskRange } from './task-queue.js';

/** The calls that one worker has been sent and has yet to answer. */
export class SentCalls {
  /** The number of the last call that was sent. */
  last = 0;
  size = 0;
  readonly #ranges = new Set<TaskRange>();
  /** The ranges, by the number of their first unanswered call. Only a dedicated worker answers out of turn. */
  readonly #byCall = new Map<number, TaskRange>();

  get first(): TaskRange | undefined {
    return this.#ranges.values().next().value;
  }

  add(range: TaskRange): void {
    range.call = this.last + 1;
    this.last += range.size;
    this.size += range.size;
    this.#ranges.add(range);
    this.#byCall.set(range.call, range);
  }

  [Symbol.iterator](): Iterator<TaskRange> {
    return this.#ranges.values();
  }

  /** The range whose next call this is. */
  at(call: number): TaskRange | undefined {
    return this.#byCall.get(call);
  }

  /** The range that has a task for this call. */
  find(call: number): TaskRange | undefined {
    for (const range of this.#ranges) if (range.call <= call && call < range.call + range.size) return range;
    return undefined;
  }

  /**
   * Records that the first `count` calls of a range have been answered. Returns how many of them had not been taken
   * back.
   */
  answer(range: TaskRange, count: number): number {
    const own = Math.min(count, range.size);
    this.#byCall.delete(range.call);
    this.size -= count;
    range.from += own;
    range.takenBack -= count - own;
    range.call += count;
    if (range.size + range.takenBack > 0) this.#byCall.set(range.call, range);
    else {
      this.#ranges.delete(range);
      range.submission.sent.delete(range);
    }
    return own;
  }

  /** Withdraws the calls that wait behind the current one, and gives their tasks. */
  takeBack(state: SharedWorkerState): TaskRange[] {
    const first = this.first!.call;
    const ranges = [...this.#ranges].filter(({ submission }) => !submission.cancelled);
    const started = (range: TaskRange, reached: number): number =>
      Math.min(range.size, Math.max(0, Math.max(first, reached) + 1 - range.call));
    const before = state.reached(first);
    state.takeBack(ranges.map((range) => [range.call + started(range, before), range.call + range.size]));
    // A call that the worker has reached in the meantime stays with it. It either runs there, or is answered as
    // skipped.
    const after = state.reached(first);
    return ranges.flatMap((range) => {
      const rest = range.part(range.from + started(range, after), range.to);
      range.to = rest.from;
      range.takenBack += rest.size;
      return rest.size > 0 ? [rest] : [];
    });
  }

  /** Divides the tasks of a worker that has ended into those that must fail and those that may run elsewhere. */
  divide(reached: number, crashed: boolean): { failed: TaskRange[]; unstarted: TaskRange[] } {
    const { first } = this;
    const failed: TaskRange[] = [];
    const unstarted: TaskRange[] = [];
    for (const range of this.#ranges) {
      const { submission, from, to } = range;
      submission.sent.delete(range);
      if (submission.cancelled || from === to) continue;
      // A task that has moved its buffers cannot be sent again, even if it never began.
      let spent = submission.list.work?.options?.transfer ? 1 : Math.max(0, reached + 1 - range.call);
      // The call that was next gets one more worker. If that one dies too, the task's module or arguments are to blame.
      if (range === first && crashed) {
        if (range.suspect === from) spent ||= 1;
        range.suspect = from;
      }
      const border = Math.min(to, from + spent);
      if (border > from) failed.push(range.part(from, border));
      if (border < to) unstarted.push(range.part(border, to));
    }
    this.#ranges.clear();
    this.#byCall.clear();
    this.size = 0;
    return { failed, unstarted };
  }
}
