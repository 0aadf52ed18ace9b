// A pool runs tasks in workers, and decides how many workers there are.
//
// The obvious pool has one queue, and sends one task to each free worker. But a round trip costs far more than a small
// task does, and one large `MultiTask` would keep every other task waiting. So each `MultiTask` has a queue of its own,
// the single tasks share one, and the queues take turns by priority (queue-set.ts). A free worker that has the function
// (dispatcher.ts) gets a batch of a few milliseconds, sized by how long the function has been taking (batch.ts). Where
// that delays nobody, it also gets its next batch early, so that it need not wait for the GUI thread.
//
// A batch is a bet that its tasks are quick. While a worker holds several, or tasks wait, the monitor checks on the
// workers, and takes back the calls that wait behind a slow one (monitor.ts). The shared state makes that safe, so no
// task runs twice.
//
// The pool starts one worker for each core on demand. It grows beyond that only while its tasks leave a core unused
// (spare-cores.ts), or for a task that long computations would starve. It passes its cap only when all the workers wait
// for the GUI thread, which may itself be waiting for a queued task (deadlock.ts).
//
// Whatever may let a task start calls `#dispatch`. The failures that a dispatch finds are delivered only at its end,
// because the job that gets one may submit or cancel tasks.
import { performance } from 'node:perf_hooks';
import { setTimeout } from 'node:timers';
import { callSoon } from '../../core/runtime/event-sources.js';
import { hasTimeOr } from '../../time/slices.js';
import { asSetUpFailure, LimitError, WorkerCrashError } from '../common/errors.js';
import type { Executor, Work } from '../executors/executor.js';
import type { Preload } from '../common/program.js';
import type { Transport, WorkerSettings } from '../transport/transport.js';
import { type Activity, activityOf, isWorking } from './activity.js';
import type { Call } from './task-queue.js';
import { closedError, type Crash } from './crash.js';
import { findUnblocker } from './deadlock.js';
import { Dispatcher } from './dispatcher.js';
import { killIfStuck } from './kill-after.js';
import { Monitor } from './monitor.js';
import { PoolWorker, type WorkerEvents } from './pool-worker.js';
import { QueueSet } from './queue-set.js';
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
  readonly isPool = true;
  readonly counts = { done: 0, failed: 0 };
  readonly #workers: WorkerSet;
  readonly #queues = new QueueSet(() => this.#dispatch());
  readonly #dispatcher: Dispatcher;
  /** A dedicated worker has no monitor, because no other worker can take its calls. */
  readonly #monitor: Monitor | undefined;
  #dispatching = false;
  /** Set once the pool is closing. It is called when the last worker has ended. */
  #onEmpty: (() => void) | undefined;

  constructor(
    transport: Transport,
    { report, maxWorkers = DEFAULT_MAX_WORKERS, idleTimeout = 10_000, ...settings }: PoolOptions,
  ) {
    const queues = this.#queues;
    const events: WorkerEvents = {
      ready: (worker) => workers.onReady(worker),
      loadFailed: (worker, callee, error) => {
        const call = this.#claimantOf(worker);
        if (call?.callee === callee) queues.fail(call, () => error);
      },
      free: (worker) => {
        if (worker.isTainted || (!settings.dedicated && this.#needsReload(worker))) workers.retire(worker);
        else workers.addIdle(worker);
        this.#dispatchInTime();
      },
      changed: () => this.#dispatchInTime(),
      stray: report,
      killed: (worker) => {
        // A dedicated worker's calls keep their order, so those that it holds must come back first.
        if (settings.dedicated || !workers.all.has(worker)) return;
        workers.forget(worker);
        this.#dispatch();
      },
      ended: (worker, crash) => {
        if (crash && worker.ready) this.#blameClaimant(worker, crash);
        workers.onEnded(worker, worker.ready ? undefined : crash?.ofStart());
        this.#dispatch();
      },
    };
    const workers: WorkerSet = new WorkerSet({
      maxWorkers,
      idleTimeout,
      start: () => new PoolWorker(transport, settings, queues, events),
      onStartFailed: ({ message, cause }) =>
        this.#onStartFailed(() => new WorkerCrashError(message, { cause })),
      onChange: this.#dispatch,
    });
    this.#workers = workers;
    this.#dispatcher = new Dispatcher(workers, queues);
    if (!settings.dedicated) this.#monitor = new Monitor(workers, queues, this.#dispatcher, this.#dispatch);
  }

  get activity(): Activity {
    return activityOf(this.#workers, this.#queues, this.#dispatcher.claims);
  }

  get isWorking(): boolean {
    return isWorking(this.#workers, this.#queues);
  }

  submit(work: Work): () => void {
    if (this.#onEmpty) throw asSetUpFailure(closedError());
    if (this.#queues.size >= MAX_WAITING) {
      throw asSetUpFailure(
        new LimitError(
          'A million tasks are waiting for this pool, which is its limit. Give them to one MultiTask, which takes them as it needs them.',
        ),
      );
    }
    const call = this.#queues.add(work);
    if (work.run) work.run.remote = call;
    // A group is held while it submits, and the pool dispatches when it is released.
    if (!work.group?.isHeld()) this.#dispatch(false);
    return () => this.#cancel(call);
  }

  /** Starts this many workers ahead of any task, has them load `preload`, and keeps them. */
  keepWarm(count: number, preload?: Preload): void {
    if (this.#onEmpty) return;
    this.#workers.keepWarm(count, preload);
    this.#dispatch();
  }

  /** Takes no more work, lets running tasks go on until `graceOver`, then ends the workers. */
  close(graceOver: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      this.#workers.keepWarm(0);
      this.#onEmpty = resolve;
      this.#dispatch();
      void graceOver.then(() => {
        for (const worker of this.#workers.all) this.#workers.retire(worker);
        // A thread inside a system call cannot be ended until that returns.
        setTimeout(resolve, 1000).unref();
      });
    });
  }

  #cancel(call: Call): void {
    if (call.isCancelled) return;
    call.isCancelled = true;
    if (!call.link) return call.holder?.cancel(call);
    this.#queues.remove(call);
    for (const [worker, claimant] of this.#dispatcher.claims) {
      if (claimant !== call) continue;
      const { callee } = call;
      const isLoading = (): boolean => callee !== undefined && worker.loading === callee;
      killIfStuck(worker, call, () => (isLoading() ? 'task' : worker.ready ? 'nothing' : 'something'));
      // The dispatch is put off, since more tasks may be about to be cancelled.
      callSoon(this.#dispatch);
    }
  }

  #claimantOf(worker: PoolWorker): Call | undefined {
    const call = this.#dispatcher.claims.get(worker);
    return call?.link && call.callee ? call : undefined;
  }

  /** The task that a dead worker was being prepared for gets one more. If that dies too, its module is to blame. */
  #blameClaimant(worker: PoolWorker, crash: Crash): void {
    const call = this.#claimantOf(worker);
    if (call?.isSuspect) this.#queues.fail(call, () => crash.ofTask(call.label, 'loaded'));
    else if (call) call.isSuspect = true;
  }

  #onStartFailed(makeError: () => Error): void {
    const { all } = this.#workers;
    if (all.size === 0) return this.#queues.refuseAll(makeError);
    // Otherwise the tasks can wait for the workers that there are, unless those wait for them.
    const call = findUnblocker(all, this.#queues);
    if (call) this.#queues.refuse(call, makeError);
    this.#dispatch();
  }

  #needsReload({ failedAt }: PoolWorker): boolean {
    return failedAt !== undefined && (this.#queues.size === 0 || performance.now() - failedAt > RELOAD_MS);
  }

  #dispatchInTime(): void {
    if (this.#queues.size === 0 || hasTimeOr(this.#dispatch)) this.#dispatch();
  }

  /** A getter among a task's arguments can call this again. That call leaves the work to the one that is running. */
  readonly #dispatch = (topUp = true): void => {
    if (this.#dispatching) return;
    if (this.#onEmpty) return this.#windDown();
    const workers = this.#workers;
    const queues = this.#queues;
    this.#dispatching = true;
    this.#dispatcher.dispatch(topUp);
    workers.chooseKept();
    this.#dispatching = false;
    for (const { link, load } of workers.preparing) link.setAwaited(queues.size + load > 0);
    this.#monitor?.plan();
    queues.deliverFailures();
  };

  #windDown(): void {
    this.#queues.refuseAll(closedError);
    for (const worker of this.#workers.all) if (worker.load === 0) this.#workers.retire(worker);
    if (this.#workers.alive === 0) this.#onEmpty!();
  }
}
