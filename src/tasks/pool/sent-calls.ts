import { MAX_HELD } from '../protocol/messages.js';
import type { SharedWorkerState } from '../protocol/shared-state.js';
import type { Call } from './task-queue.js';

/** The calls that one worker has been sent and has yet to answer. Only a dedicated worker answers out of turn. */
export class SentCalls {
  /** The number of the last call that was sent. */
  last = 0;
  /** The calls by number. A call that has been withdrawn leaves only its number, since the worker still answers that. */
  #calls = new Map<number, Call | undefined>();

  get size(): number {
    return this.#calls.size;
  }

  /** The number of the first unanswered call, or of the next one if there is none. */
  get firstNumber(): number {
    return this.#calls.keys().next().value ?? this.last + 1;
  }

  *[Symbol.iterator](): Iterator<Call> {
    for (const call of this.#calls.values()) if (call) yield call;
  }

  at(number: number): Call | undefined {
    return this.#calls.get(number);
  }

  add(call: Call): void {
    call.number = ++this.last;
    // Each table that V8 has replaced in a Map leads to the next, so one in the old generation keeps all later calls from
    // being collected while they are young. A new Map ends that chain.
    if (this.last % MAX_HELD === 0 && this.size < MAX_HELD) this.#calls = new Map(this.#calls);
    this.#calls.set(call.number, call);
  }

  /** Records that the worker has answered this number. */
  answer(number: number): void {
    this.#calls.delete(number);
  }

  /** Lets go of a call that will never begin in this worker. */
  withdraw(call: Call): void {
    call.holder = undefined;
    this.#calls.set(call.number, undefined);
  }

  /** Withdraws the calls that wait behind the current one, and gives them. */
  takeBack(state: SharedWorkerState): Call[] {
    const first = this.firstNumber;
    const notBegun = (calls: Iterable<Call>): Call[] => {
      const reached = Math.max(first, state.reached(first));
      return [...calls].filter((call) => call.number > reached && !call.isCancelled);
    };
    const marked = notBegun(this);
    state.takeBack(marked.map((call) => call.number));
    // A call that the worker has reached in the meantime stays with it. It either runs there, or is answered as
    // skipped.
    const calls = notBegun(marked);
    for (const call of calls) this.withdraw(call);
    return calls;
  }

  /** Divides the calls of a worker that has ended into those that must fail and those that may run elsewhere. */
  divide(reached: number, crashed: boolean): { failed: Call[]; unstarted: Call[] } {
    const next = this.at(this.firstNumber);
    const failed: Call[] = [];
    const unstarted: Call[] = [];
    for (const call of this) {
      call.holder = undefined;
      if (call.isCancelled) continue;
      // A task that has moved its buffers cannot be sent again, even if it never began.
      const isSpent = call.number <= reached || call.work.options?.transfer !== undefined;
      // The call that was next gets one more worker. If that one dies too, the task's arguments are to blame.
      const isNext = crashed && call === next;
      (isSpent || (isNext && call.isSuspect) ? failed : unstarted).push(call);
      call.isSuspect ||= isNext;
    }
    this.#calls.clear();
    return { failed, unstarted };
  }
}
