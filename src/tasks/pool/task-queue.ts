import { performance } from 'node:perf_hooks';
import { keepLayout } from '../../platform/keep-layout.js';
import type { RemoteWork } from '../../time/remote-work.js';
import type { Link } from '../../util/wait-list.js';
import type { Group, Work } from '../executors/executor.js';
import { PriorityQueue } from '../executors/priority-queue.js';
import { Backlog, type Step } from './backlog.js';
import type { Callee } from './callee.js';

/** A worker, as the calls that it has been sent see it. */
export interface Holder extends RemoteWork {
  cancel(call: Call): void;
}

/** One task on its way through a pool. At the end of that way, it is itself the step that delivers its outcome. */
export class Call implements RemoteWork, Step {
  readonly work: Work;
  readonly queue: TaskQueue;
  readonly priority: number;
  readonly submittedAt: number = performance.now();
  /** It is unset while the function is being looked up. */
  callee: Callee | undefined = undefined;
  /** Its place in the queue, while it waits there. */
  link: Link<Call> | undefined = undefined;
  /** The worker that it has been sent to, until that has answered. */
  holder: Holder | undefined = undefined;
  /** The number by which that worker knows it. */
  number = 0;
  isCancelled = false;
  /** Set if a worker has died just before running it. */
  isSuspect = false;
  /** Set if its arguments go in pieces, with the error if they could not. */
  upload: { error?: Error } | undefined = undefined;
  isDone = false;
  #value: unknown;
  #makeError: (() => unknown) | undefined;

  constructor(work: Work, queue: TaskQueue) {
    this.work = work;
    this.queue = queue;
    this.priority = work.options?.priority ?? work.group?.priority ?? 0;
  }

  /** The name of its function, for messages. It may be read only once the function has been looked up. */
  get label(): string {
    return this.callee!.reference.label;
  }

  /**
   * How long it is expected to take, for making batches. One that can wait for the GUI thread may take any time, and
   * one that moves its buffers could not be taken back, so those go alone.
   */
  get estimate(): number {
    const { callee, work } = this;
    return !callee || work.run?.exchange || work.options?.transfer ? Infinity : callee.duration;
  }

  /** The steps of one task, or of one `MultiTask`, never overlap. */
  get owner(): object {
    return this.work.group ?? this;
  }

  /** Adds a step to its queue's deliveries. */
  deliver(step: () => void): void {
    this.queue.deliveries.pushOnce(step, this.owner);
  }

  resolve(value: unknown): void {
    this.#value = value;
    this.#deliverOutcome();
  }

  reject(makeError: () => unknown): void {
    this.#makeError = makeError;
    this.#deliverOutcome();
  }

  take(): boolean {
    if (this.isCancelled) return true;
    if (this.#makeError) this.work.reject(this.#makeError());
    else this.work.resolve(this.#value);
    return true;
  }

  catchUp(then: () => void): void {
    const afterDeliveries = (): void => {
      this.deliver(then);
      this.queue.deliveries.flush();
    };
    if (this.link) then();
    else if (this.holder) this.holder.catchUp(afterDeliveries);
    else afterDeliveries();
  }

  #deliverOutcome(): void {
    this.work.run?.timeLimit?.end();
    this.queue.deliveries.add(this);
  }
}

/**
 * The waiting tasks of one `MultiTask`, or all the single ones. Queues take turns, both for workers and for the GUI
 * thread's time, so none starves another. Only their `QueueSet` changes them.
 */
export class TaskQueue {
  readonly group: Group | undefined;
  readonly calls: PriorityQueue<Call> = new PriorityQueue();
  /** The outcomes and messages that handlers have yet to get. */
  readonly deliveries: Backlog = new Backlog();
  /** How many tasks wait. */
  size = 0;
  /** How many workers hold tasks of this queue. */
  workers = 0;
  /** Its place among the queues that want a worker, while it is one of them. */
  turn: { readonly link: Link<TaskQueue>; readonly priority: number } | undefined;

  constructor(group?: Group) {
    this.group = group;
  }

  get maxWorkers(): number {
    return this.group?.maxWorkers ?? Infinity;
  }

  /** How many of its tasks may start now. */
  get startable(): number {
    return this.group?.isHeld() ? 0 : this.size;
  }

  /** How many more workers it could use now. */
  get demand(): number {
    return Math.min(this.startable, this.maxWorkers - this.workers);
  }
}

keepLayout(new Call({} as Work, new TaskQueue()));
