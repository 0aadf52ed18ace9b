import { getOrAdd } from '../../util/get-or-add.js';
import { asSetUpFailure } from '../common/errors.js';
import type { CallList, Group } from '../executors/executor.js';
import { MAX_PASSED_OVER } from '../executors/priority-queue.js';
import { nameFunction, type Naming, Search } from '../functions/name-function.js';
import { type Submission, TaskQueue, TaskRange } from './task-queue.js';

/** Returns the end of the run of calls, from `index` on, that have the function and priority of the call before. */
function endOfLikeCalls(calls: CallList['calls'], index: number, fallback: number): number {
  const { fn, options } = calls[index - 1]!;
  const priority = options?.priority ?? fallback;
  while (
    index < calls.length &&
    calls[index]!.fn === fn &&
    (calls[index]!.options?.priority ?? fallback) === priority
  )
    index++;
  return index;
}

/** A pool's queues: it fills them, says whose turn it is, and fails what cannot run. */
export class QueueSet implements Iterable<TaskQueue> {
  /** How many tasks wait in all. */
  size = 0;
  /** The queues that may have waiting tasks, in the order of their turns. */
  readonly #turns = new Set<TaskQueue>();
  readonly #byGroup = new WeakMap<Group, TaskQueue>();
  readonly #singles: TaskQueue = new TaskQueue(this);
  /** The tasks whose function is being looked up. */
  readonly #unnamed = new Map<Search, TaskRange[]>();
  /** Queues with failures to deliver, which wait until no dispatch is under way. */
  readonly #failing = new Set<TaskQueue>();
  readonly #onChange: () => void;
  #passedOver = 0;

  /** `onChange` is called when tasks that could not start may be able to. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  [Symbol.iterator](): Iterator<TaskQueue> {
    return this.#turns.values();
  }

  /** How many workers the waiting tasks could use. */
  get demand(): number {
    let demand = 0;
    for (const queue of this.#turns) demand += queue.demand;
    return demand;
  }

  of(group: Group | undefined): TaskQueue {
    if (!group) return this.#singles;
    return getOrAdd(this.#byGroup, group, () => {
      group.onRelease.add(this.#onChange);
      return new TaskQueue(this, group);
    });
  }

  /** Queues a submission, as one range for each run of calls that name the same function and have the same priority. */
  add(submission: Submission): void {
    const { calls, group } = submission.list;
    const fallback = group?.priority ?? 0;
    for (let from = 0, to = 1; from < calls.length; from = to++) {
      const { fn, options } = calls[from]!;
      const naming = nameFunction(fn);
      const priority = options?.priority ?? fallback;
      for (
        to = endOfLikeCalls(calls, to, fallback);
        to < calls.length;
        to = endOfLikeCalls(calls, to + 1, fallback)
      ) {
        const next = calls[to]!;
        if ((next.options?.priority ?? fallback) !== priority || nameFunction(next.fn) !== naming) break;
      }
      this.#enqueue(new TaskRange(submission, priority, undefined, from, to), naming);
    }
    this.#turns.add(submission.queue);
  }

  /** Takes back tasks, of one queue, that a worker did not run. */
  restore(ranges: readonly TaskRange[]): void {
    const { queue } = ranges[0]!.submission;
    queue.restore(ranges);
    this.#turns.add(queue);
  }

  /** The queue that gets the next worker: the one with the most urgent task, and among those the next in turn. */
  next(): TaskQueue | undefined {
    let next: TaskQueue | undefined;
    let best: TaskQueue | undefined;
    for (const queue of this.#turns) {
      if (queue.size === 0) this.#turns.delete(queue);
      if (queue.demand <= 0 || !queue.first?.reference) continue;
      next ??= queue;
      if (!best || queue.priority > best.priority) best = queue;
    }
    // Priority may pass over the queue whose turn it is only so often, or that queue could starve.
    if (best === next || ++this.#passedOver > MAX_PASSED_OVER) {
      best = next;
      this.#passedOver = 0;
    }
    if (best && this.#turns.size > 1 && this.#turns.delete(best)) this.#turns.add(best);
    return best;
  }

  /** The priority of the most urgent task that waits for a worker in any other queue. */
  highestBesides(own: TaskQueue): number {
    let highest = -Infinity;
    for (const queue of this.#turns)
      if (queue !== own && queue.demand > 0 && queue.first) highest = Math.max(highest, queue.priority);
    return highest;
  }

  /** Fails waiting tasks for a reason that is not theirs. Their handlers run in `deliverFailures`. */
  refuse(range: TaskRange, makeError: () => unknown): void {
    const { queue } = range.submission;
    queue.reject(queue.take(range, range.size), () => asSetUpFailure(makeError()));
    this.noteFailure(queue);
  }

  refuseAll(makeError: () => Error): void {
    for (const queue of this.#turns) while (queue.first) this.refuse(queue.first, makeError);
    this.deliverFailures();
  }

  noteFailure(queue: TaskQueue): void {
    this.#failing.add(queue);
  }

  deliverFailures(): void {
    if (this.#failing.size === 0) return;
    for (const queue of this.#failing) {
      this.#failing.delete(queue);
      queue.deliveries.flush();
    }
  }

  #enqueue(range: TaskRange, naming: Naming): void {
    range.submission.queue.add(range);
    if (!(naming instanceof Search)) {
      range.reference = naming;
      return;
    }
    const others = this.#unnamed.get(naming);
    if (others) return void others.push(range);
    const ranges = [range];
    this.#unnamed.set(naming, ranges);
    naming.listeners.push((reference, error) => {
      this.#unnamed.delete(naming);
      for (const one of ranges) {
        if (reference) one.reference = reference;
        else this.refuse(one, () => error);
      }
      this.#onChange();
    });
  }
}
