import { getOrAdd } from '../../util/get-or-add.js';
import { asSetUpFailure } from '../common/errors.js';
import type { Group, Work } from '../executors/executor.js';
import { PriorityQueue } from '../executors/priority-queue.js';
import { nameFunction, Search } from '../functions/name-function.js';
import { calleeOf } from './callee.js';
import { Call, TaskQueue } from './task-queue.js';

/** A pool's queues: it fills them, says whose turn it is, and fails what cannot run. No step looks at all of them. */
export class QueueSet {
  /** How many tasks wait in all. */
  size = 0;
  /** The queues that have waiting tasks. */
  readonly all: Set<TaskQueue> = new Set();
  /** The queues that want a worker, each under the priority of its most urgent task. */
  readonly #turns = new PriorityQueue<TaskQueue>();
  readonly #byGroup = new WeakMap<Group, TaskQueue>();
  readonly #singles = new TaskQueue();
  /** The tasks whose function is being looked up. */
  readonly #unnamed = new Map<Search, Call[]>();
  /** Queues with failures to deliver, which wait until no dispatch is under way. */
  readonly #failing = new Set<TaskQueue>();
  readonly #onChange: () => void;

  /** `onChange` is called when tasks that could not start may be able to. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** The queue that gets the next worker. */
  get next(): TaskQueue | undefined {
    for (let queue = this.#turns.first; queue; queue = this.#turns.first) {
      if (queue.demand > 0) return queue;
      this.#review(queue);
    }
    return undefined;
  }

  /** The queues that want a worker, in the order in which they would get one. */
  *inTurn(): Generator<TaskQueue> {
    for (const queue of this.#turns) {
      if (queue.demand > 0) yield queue;
      else this.#review(queue);
    }
  }

  /** The first task for which `test` holds, among at most `limit` that could start. */
  find(test: (call: Call) => boolean, limit = Infinity): Call | undefined {
    for (const queue of this.inTurn()) {
      for (const call of queue.calls) {
        if (call.callee && test(call)) return call;
        if (--limit <= 0) return undefined;
      }
    }
    return undefined;
  }

  /** The queue that is next for a worker, apart from this one. */
  rivalOf(own: TaskQueue): TaskQueue | undefined {
    if (this.size > own.size) for (const queue of this.inTurn()) if (queue !== own) return queue;
    return undefined;
  }

  add(work: Work): Call {
    const call = new Call(work, this.#queueOf(work.group));
    const naming = nameFunction(work.fn);
    if (naming instanceof Search) this.#awaitName(call, naming);
    else call.callee = calleeOf(naming);
    this.#insert(call, false);
    return call;
  }

  /** Puts tasks that a worker did not run back at the front of their queue, in their order. */
  restore(calls: readonly Call[]): void {
    for (const call of calls.toReversed()) {
      call.holder = call.upload = undefined;
      call.work.run?.timeLimit?.reset();
      if (!call.isCancelled) this.#insert(call, true);
    }
  }

  /** Takes a task out of its queue, if it is there. `hasTurn` says that it goes to a worker. */
  remove(call: Call, hasTurn = false): void {
    const { queue, link, priority } = call;
    if (!link) return;
    if (hasTurn) queue.calls.noteTurn(priority);
    queue.calls.remove(link, priority);
    call.link = undefined;
    this.size--;
    if (--queue.size === 0) this.all.delete(queue);
    if (queue.size === 0 || queue.calls.highest !== priority) this.#review(queue);
  }

  /** Records that a queue gets a worker, which sends it to the back of the line. */
  noteTurn(queue: TaskQueue): void {
    if (queue.turn) this.#turns.noteTurn(queue.turn.priority);
    this.#leaveTurns(queue);
    this.#review(queue);
  }

  /** Records that a worker has begun to work for a queue, or has stopped. */
  countWorker(queue: TaskQueue, change: 1 | -1): void {
    queue.workers += change;
    this.#review(queue);
  }

  /** Fails a waiting task. Its handler runs in `deliverFailures`. */
  fail(call: Call, makeError: () => unknown): void {
    this.remove(call);
    call.reject(makeError);
    this.#failing.add(call.queue);
  }

  /** Fails a waiting task for a reason that is not its own. */
  refuse(call: Call, makeError: () => unknown): void {
    this.fail(call, () => asSetUpFailure(makeError()));
  }

  refuseAll(makeError: () => Error): void {
    for (const { calls } of this.all) while (calls.first) this.refuse(calls.first, makeError);
    this.deliverFailures();
  }

  deliverFailures(): void {
    if (this.#failing.size === 0) return;
    for (const queue of this.#failing) {
      this.#failing.delete(queue);
      queue.deliveries.flush();
    }
  }

  #queueOf(group: Group | undefined): TaskQueue {
    if (!group) return this.#singles;
    const known = this.#byGroup.get(group);
    if (known) return known;
    const queue = new TaskQueue(group);
    this.#byGroup.set(group, queue);
    group.onRelease.add(() => {
      this.#review(queue);
      this.#onChange();
    });
    return queue;
  }

  #insert(call: Call, atFront: boolean): void {
    const { queue } = call;
    call.link = queue.calls.add(call, call.priority, atFront);
    this.size++;
    if (queue.size++ === 0) this.all.add(queue);
    if (queue.size === 1 || (queue.turn && queue.turn.priority < call.priority)) this.#review(queue);
  }

  /** Brings a queue's place among the turns up to date. */
  #review(queue: TaskQueue): void {
    const priority = queue.demand > 0 ? queue.calls.highest : undefined;
    if (priority === queue.turn?.priority) return;
    this.#leaveTurns(queue);
    if (priority !== undefined) queue.turn = { link: this.#turns.add(queue, priority), priority };
  }

  #leaveTurns(queue: TaskQueue): void {
    if (queue.turn) this.#turns.remove(queue.turn.link, queue.turn.priority);
    queue.turn = undefined;
  }

  #awaitName(call: Call, search: Search): void {
    const startList = (): Call[] => {
      const calls: Call[] = [];
      search.listeners.push((reference, error) => {
        this.#unnamed.delete(search);
        for (const one of calls) {
          if (reference) one.callee = calleeOf(reference);
          else if (one.link) this.refuse(one, () => error);
        }
        this.#onChange();
      });
      return calls;
    };
    getOrAdd(this.#unnamed, search, startList).push(call);
  }
}
