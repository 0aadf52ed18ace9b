// The pool decides which task goes to which worker, and how many workers there are.
//
// The obvious pool has one queue, and sends one task to each free worker. But a round trip costs far more than a small
// task does, and one large `MultiTask` would keep every other task waiting. So each `MultiTask` has a queue of its own,
// the single tasks share one, and the queues take turns by priority (queue-set.ts). A free worker gets a batch of a few
// milliseconds, sized by how long the function has been taking (batch.ts). Where that delays nobody, it also gets its
// next batch early, so that it need not wait for the GUI thread.
//
// A batch is a bet that its tasks are quick. While a worker holds several, or tasks wait, the monitor checks on the
// workers, and takes back the calls that wait behind a slow one (monitor.ts). The shared state makes that safe, so no
// task runs twice.
//
// The pool starts one worker for each core on demand. More would only compete for the cores, unless the workers are
// blocked, so it grows beyond that only when the monitor finds them blocked or stuck. It passes its cap only when all
// the workers wait for the GUI thread, which may itself be waiting for a queued task (deadlock.ts).
//
// Whatever may let a task start calls `#dispatch`. The failures that a dispatch finds are delivered only at its end,
// because the job that gets one may submit or cancel tasks.
import { performance } from 'node:perf_hooks';
import { callLater, callSoon } from '../../core/runtime/event-sources.js';
import { hasTimeOr } from '../../time/slices.js';
import { asSetUpFailure, LimitError, WorkerCrashError } from '../common/errors.js';
import { type CallList, type Executor, ListOfOne, type Work } from '../executors/executor.js';
import { MAX_BATCH } from '../protocol/messages.js';
import type { Transport, WorkerSettings } from '../transport/transport.js';
import { type Activity, activityOf, isWorking } from './activity.js';
import { closedError } from './crash.js';
import { deadlockError, findUnblocker, MAX_EXTRA } from './deadlock.js';
import { estimate, SLOW_MS } from './durations.js';
import { Monitor } from './monitor.js';
import { PoolWorker } from './pool-worker.js';
import { QueueSet } from './queue-set.js';
import { StartTimers } from './start-timers.js';
import { Submission, type TaskQueue } from './task-queue.js';
import type { WorkerEvents } from './worker-events.js';
import { WorkerSet } from './worker-set.js';

interface PoolOptions extends WorkerSettings {
  /** Gets failures that belong to no task. */
  readonly report: (error: unknown) => void;
  readonly maxWorkers?: number;
  readonly idleTimeout?: number;
}

export const DEFAULT_MAX_WORKERS = 32;
/** The most tasks that may wait. Each holds its arguments, so a runaway loop would otherwise exhaust the memory. */
const MAX_WAITING = 1_000_000;
/** How long a busy worker is kept after a module has failed to load in it. */
const RELOAD_MS = 1000;

/** Hands queued tasks to workers. */
export class Pool implements Executor {
  readonly takesMessages = true;
  readonly counts = { done: 0, failed: 0 };
  readonly #workers: WorkerSet;
  readonly #queues = new QueueSet(() => this.#dispatch());
  readonly #cap: number;
  readonly #startTimers = new StartTimers();
  /** A dedicated worker has no monitor, because no other worker can take its calls. */
  readonly #monitor: Monitor | undefined;
  #dispatching = false;
  #monitoring = false;
  /** Set once the pool is closing. It is called when the last worker has ended. */
  #onEmpty: (() => void) | undefined;

  constructor(
    transport: Transport,
    { report, maxWorkers = DEFAULT_MAX_WORKERS, idleTimeout = 10_000, ...settings }: PoolOptions,
  ) {
    const events: WorkerEvents<PoolWorker> = {
      ready: (worker) => workers.onReady(worker),
      free: (worker) => {
        if (worker.tainted || (!settings.dedicated && this.#needsReload(worker))) workers.retire(worker);
        else workers.addIdle(worker);
        this.#dispatchInTime();
      },
      low: () => this.#dispatchInTime(),
      unstarted: (ranges) => this.#queues.restore(ranges),
      stray: report,
      killed: (worker) => {
        // A dedicated worker's calls keep their order, so those that it holds must come back first.
        if (settings.dedicated || !workers.all.has(worker)) return;
        workers.forget(worker);
        this.#dispatch();
      },
      ended: (worker, error) => {
        workers.onEnded(worker, error);
        this.#dispatch();
      },
    };
    const workers: WorkerSet = new WorkerSet({
      maxWorkers,
      idleTimeout,
      start: () => new PoolWorker(transport, settings, events),
      demand: () => this.#queues.demand,
      onStartFailed: ({ message, cause }) =>
        this.#onStartFailed(() => new WorkerCrashError(message, { cause })),
      onChange: this.#dispatch,
    });
    this.#workers = workers;
    this.#cap = maxWorkers;
    this.#monitor = settings.dedicated ? undefined : new Monitor();
  }

  get activity(): Activity {
    return activityOf(this.#workers, this.#queues);
  }

  get isWorking(): boolean {
    return isWorking(this.#workers, this.#queues, this.#cap);
  }

  submit(work: Work): () => void {
    return this.submitList(new ListOfOne(work));
  }

  submitList(list: CallList): () => void {
    if (this.#onEmpty) throw asSetUpFailure(closedError());
    if (this.#queues.size >= MAX_WAITING) {
      throw asSetUpFailure(
        new LimitError(
          'A million tasks are waiting for this pool, which is its limit. Give them to one MultiTask, which takes them as it needs them.',
        ),
      );
    }
    const submission = new Submission(list, this.#queues.of(list.group), this.#onCancel);
    this.#queues.add(submission);
    this.#dispatch(list.calls.length > 1);
    return submission.cancel;
  }

  /** Starts this many workers ahead of any task, and keeps them. */
  keepWarm(count: number): void {
    if (!this.#onEmpty) this.#workers.keepWarm(count);
  }

  /** Takes no more work, lets running tasks go on until `graceOver`, then ends the workers. */
  close(graceOver: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      this.keepWarm(0);
      this.#onEmpty = resolve;
      this.#dispatch();
      void graceOver.then(() => {
        for (const worker of this.#workers.all) this.#workers.retire(worker);
        // A thread inside a system call cannot be ended until that returns.
        setTimeout(resolve, 1000).unref();
      });
    });
  }

  readonly #onCancel = (submission: Submission): void => {
    // The dispatch is put off, since more tasks may be about to be cancelled.
    if (this.#startTimers.isFor(submission)) callSoon(this.#dispatch);
  };

  #onStartFailed(makeError: () => Error): void {
    const { all } = this.#workers;
    if (all.size === 0) return this.#queues.refuseAll(makeError);
    // Otherwise the tasks can wait for the workers that there are, unless those wait for them.
    const range = findUnblocker(all, this.#queues);
    if (range) this.#queues.refuse(range, makeError);
    this.#queues.deliverFailures();
  }

  #needsReload({ functions: { failedAt } }: PoolWorker): boolean {
    return failedAt !== undefined && (this.#queues.size === 0 || performance.now() - failedAt > RELOAD_MS);
  }

  #dispatchInTime(): void {
    if (this.#queues.size === 0 && !this.#onEmpty) return;
    if (hasTimeOr(this.#dispatch)) this.#dispatch();
  }

  /**
   * Hands waiting tasks to idle workers, and starts more workers if that is not enough. A getter among a task's
   * arguments can call this again. That call returns at once, and leaves the work to the loop that is running.
   */
  readonly #dispatch = (topUp = true): void => {
    if (this.#dispatching) return;
    if (this.#onEmpty) return this.#windDown();
    const workers = this.#workers;
    const queues = this.#queues;
    this.#dispatching = true;
    while (workers.anyIdle) {
      const queue = workers.overfull ? this.#unblockingQueue() : queues.next();
      if (!queue) break;
      const worker = workers.takeIdle();
      if (!worker.link.usable) continue;
      this.#give(worker, queue);
      if (!worker.busy) workers.addIdle(worker);
    }
    if (topUp && queues.size > 0) this.#topUp();
    this.#dispatching = false;
    if (queues.size > 0) {
      workers.growTo(workers.cores);
      for (const worker of workers.starting) worker.link.setAwaited(true);
    }
    if (workers.starting.size > 0 || this.#startTimers.active)
      this.#startTimers.update(workers.starting, queues);
    this.#planCheck();
    queues.deliverFailures();
  };

  /** Sends the worker one batch, of no more than its share of the queue. */
  #give(worker: PoolWorker, queue: TaskQueue): void {
    const { size } = queue;
    const sharers = Math.min(queue.maxWorkers, Math.max(this.#workers.cores, this.#workers.all.size));
    const most = Math.min(MAX_BATCH, Math.ceil(size / sharers));
    const taken = worker.take(queue, most, this.#queues.highestBesides(queue));
    // A task that has left the queue without being sent may have failed.
    if (queue.size + taken !== size) this.#queues.noteFailure(queue);
  }

  /**
   * Gives busy workers their next batch early, but only if no other queue is waiting for a worker, and enough tasks are
   * left for the other workers.
   */
  #topUp(): void {
    const { all } = this.#workers;
    for (const worker of all) {
      const { queue } = worker;
      const range = queue && queue.startable > all.size && worker.wantsMore && queue.first;
      if (range && estimate(range) < SLOW_MS && this.#queues.demand === queue.demand)
        this.#give(worker, queue);
    }
  }

  /** The queue of a task that may run past the cap, with that task moved to its front. */
  #unblockingQueue(): TaskQueue | undefined {
    const range = findUnblocker(this.#workers.all, this.#queues);
    const queue = range?.submission.queue;
    if (range && range !== queue!.first) queue!.restore([queue!.take(range, range.size)], Infinity);
    return queue;
  }

  #endDeadlock(monitor: Monitor): void {
    const workers = this.#workers;
    const { all } = workers;
    if (all.size < this.#cap || workers.anyIdle || workers.starting.size > 0) return;
    const range = monitor.allStandStill(all) && findUnblocker(all, this.#queues);
    if (!range) return;
    if (all.size < this.#cap + MAX_EXTRA) workers.growPastCap();
    else this.#queues.refuse(range, () => deadlockError(range.reference!.label, this.#cap));
  }

  #planCheck(): void {
    const monitor = this.#monitor;
    const workers = this.#workers;
    if (this.#monitoring || !monitor || !this.#needsCheck()) return;
    this.#monitoring = true;
    const check = (): void => {
      const more = monitor.check(workers.all, workers.cores);
      this.#monitoring = false;
      if (!this.#onEmpty) {
        workers.growTo(workers.all.size + more);
        this.#endDeadlock(monitor);
      }
      this.#dispatch();
    };
    // The answers that have arrived are read before `callSoon` calls back, so a busy GUI thread is not taken for a
    // stuck worker.
    callLater(() => callSoon(check), monitor.period);
  }

  #needsCheck(): boolean {
    for (const worker of this.#workers.all) if (worker.load > 1) return true;
    return this.#queues.size > 0 && (this.#workers.shortage > 0 || this.#workers.overfull);
  }

  #windDown(): void {
    this.#queues.refuseAll(closedError);
    for (const worker of this.#workers.all) if (worker.load === 0) this.#workers.retire(worker);
    if (this.#workers.alive === 0) this.#onEmpty!();
  }
}
