import { performance } from 'node:perf_hooks';
import type { RemoteWork } from '../../time/remote-work.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { Link } from '../../util/wait-list.js';
import type { Work } from '../executors/executor.js';
import type { FunctionReference } from '../functions/reference.js';
import type { TaskQueue } from './task-queue.js';

/** No call should wait behind one that takes this long. */
export const SLOW_MS = 15;

/** A task's function, as the pools know it. There is one of these for each reference. */
export class Callee {
  readonly reference: FunctionReference;
  /** A worker that has loaded one function of a module loads the others quickly. */
  readonly module: string;
  /** How long a call has been taking, in milliseconds. A function that was never timed counts as endless. */
  duration: number = Infinity;

  constructor(reference: FunctionReference) {
    this.reference = reference;
    this.module = reference.kind === 'source' ? reference.file : reference.url;
  }

  /** Records the time of one call, which moves the average a quarter of the way. */
  record(milliseconds: number): void {
    this.duration = this.duration < Infinity ? 0.75 * this.duration + 0.25 * milliseconds : milliseconds;
  }
}

const callees = new WeakMap<FunctionReference, Callee>();

export function calleeOf(reference: FunctionReference): Callee {
  return callees.get(reference) ?? getOrAdd(callees, reference, () => new Callee(reference));
}

/** A worker, as the calls that it has been sent see it. */
export interface Holder extends RemoteWork {
  cancel(call: Call): void;
}

/** One task on its way through a pool. */
export class Call implements RemoteWork {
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

  /** Adds a step to its queue's deliveries. The steps of one task, or of one `MultiTask`, never overlap. */
  deliver(step: () => void): void {
    this.queue.deliveries.pushOnce(step, this.work.group ?? this);
  }

  resolve(value: unknown): void {
    this.#deliverOutcome(() => this.work.resolve(value));
  }

  reject(makeError: () => unknown): void {
    this.#deliverOutcome(() => this.work.reject(makeError()));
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

  #deliverOutcome(settle: () => void): void {
    this.work.run?.timeLimit?.end();
    this.deliver(() => this.isCancelled || settle());
  }
}
