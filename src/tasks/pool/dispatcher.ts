// Which waiting task gets which worker.
//
// The obvious way is to send the next task to any free worker, or to a new one. But a worker may need seconds to start
// and to load the task's module, while another, which has that module, comes free in a moment. So a task is sent only to
// a worker that has already loaded its function. Until there is one, the task stays in its queue, and only claims a
// worker that is being prepared. A claim binds nobody: all claims are worked out afresh in each dispatch. It says which
// function the worker loads, whose time limit the preparation counts against, and who fails if it goes wrong.
import { MAX_BATCH } from '../protocol/messages.js';
import { SLOW_MS } from './callee.js';
import type { Call } from './task-queue.js';
import { findUnblocker } from './deadlock.js';
import type { PoolWorker } from './pool-worker.js';
import type { QueueSet } from './queue-set.js';
import type { WorkerSet } from './worker-set.js';

/** A dispatch gives up after this many queues whose tasks can use none of the workers that are left. */
const MAX_PASSED_QUEUES = 32;

/** How soon a worker could begin a task. A higher number is sooner. */
const Readiness = {
  None: 0,
  Starting: 1,
  Cold: 2,
  Preloaded: 3,
  LoadingModule: 4,
  HasModule: 5,
  LoadingFunction: 6,
  HasFunction: 7,
};

type Claims = Map<PoolWorker, Call>;
type Placement = 'sent' | 'claimed' | 'waits';

export class Dispatcher {
  /** The task that waits for each worker that is starting or loading. */
  claims: Claims = new Map();
  /** A task that gets a worker ahead of its turn, and though no core is free. */
  favoured: Call | undefined;
  readonly #workers: WorkerSet;
  readonly #queues: QueueSet;

  constructor(workers: WorkerSet, queues: QueueSet) {
    this.#workers = workers;
    this.#queues = queues;
  }

  /** Sends all that can be sent, and prepares workers for the tasks that are next. */
  dispatch(topUp: boolean): void {
    const before = this.claims;
    const claims: Claims = new Map();
    while (this.#queues.size > 0 && this.#workers.hasVacancy && this.#placeInTurn(claims)) claims.clear();
    if (topUp && this.#queues.size > 0) this.#topUp();
    if (!this.favoured?.link) this.favoured = undefined;
    this.claims = claims;
    if (before.size + claims.size === 0) return;
    // A task that has lost its claim has only been waiting in the queue.
    const claimants = new Set(claims.values());
    for (const call of before.values())
      if (call.link && !claimants.has(call)) call.work.run?.timeLimit?.reset();
    for (const [{ ready }, call] of claims)
      if (call.link) call.work.run?.timeLimit?.enter(ready ? 'load' : 'start');
  }

  /** Goes through the waiting tasks. It stops and gives true once it has sent a batch, since that changes their order. */
  #placeInTurn(claims: Claims): boolean {
    const { all, overfull } = this.#workers;
    const urgent = overfull ? findUnblocker(all, this.#queues) : this.favoured;
    if (urgent?.link && urgent.queue.demand > 0 && this.#place(urgent, claims, true) === 'sent') return true;
    if (overfull) return false;
    let passed = 0;
    for (const queue of this.#queues.inTurn()) {
      let room = queue.demand;
      for (const call of queue.calls) {
        const placement = call === urgent ? 'claimed' : this.#place(call, claims, false);
        if (placement === 'sent') return true;
        if (placement === 'waits' && ++passed === MAX_PASSED_QUEUES) return false;
        if (placement === 'waits' || --room === 0) break;
      }
    }
    return false;
  }

  #place(call: Call, claims: Claims, isUrgent: boolean): Placement {
    const workers = this.#workers;
    const { callee } = call;
    // The function's name comes in a moment. A worker may start meanwhile, unless one is idle.
    if (!callee && workers.idle.length > 0) return 'waits';
    let best: PoolWorker | undefined;
    let readiness = Readiness.None;
    const consider = (worker: PoolWorker): void => {
      const own = claims.has(worker) ? Readiness.None : this.#readinessOf(worker, call);
      // Of two idle workers, the later is taken, so that the other can retire.
      if (own === Readiness.None || own < readiness) return;
      best = worker;
      readiness = own;
    };
    for (const worker of workers.preparing) consider(worker);
    for (const worker of workers.idle) consider(worker);
    if (readiness === Readiness.HasFunction) {
      workers.takeIdle(best!);
      this.#give(best!, call);
      if (!best!.queue) workers.addIdle(best!);
      return 'sent';
    }
    best ??= workers.grow();
    if (!best) return 'waits';
    if (!workers.preparing.has(best)) {
      // Each copy of a module takes memory, so a function spreads no further than the pool would grow for it.
      if (readiness < Readiness.HasModule && !isUrgent && workers.countAt(callee!) >= workers.width)
        return 'waits';
      workers.takeIdle(best);
      workers.preparing.add(best);
      best.define(callee!);
    }
    claims.set(best, call);
    return 'claimed';
  }

  #readinessOf(worker: PoolWorker, { callee }: Call): number {
    const { loading } = worker;
    const hasModule = callee !== undefined && worker.modules.has(callee.module);
    if (!this.#workers.preparing.has(worker)) {
      if (!worker.link.usable) return Readiness.None;
      if (worker.functions.has(callee!)) return Readiness.HasFunction;
      if (hasModule) return Readiness.HasModule;
      return this.#workers.kept.has(worker) ? Readiness.Preloaded : Readiness.Cold;
    }
    // The program's preloads may take any time, so only the tasks of those modules wait for them.
    if (loading === 'preloads' && worker.modules.size > 0 && !hasModule) return Readiness.None;
    if (typeof loading !== 'object') return hasModule ? Readiness.LoadingModule : Readiness.Starting;
    if (loading.module !== callee?.module) return Readiness.None;
    return hasModule ? Readiness.LoadingFunction : Readiness.LoadingModule;
  }

  /** Sends the worker one batch, of no more than its share of the queue. */
  #give(worker: PoolWorker, first: Call): void {
    const { queue } = first;
    const sharers = Math.min(queue.maxWorkers, Math.max(this.#workers.cores, this.#workers.all.size));
    this.#queues.noteTurn(queue);
    worker.take(first, Math.min(MAX_BATCH, Math.ceil(queue.size / sharers)));
  }

  /**
   * Gives busy workers their next batch early, but only if no other queue is waiting for a worker, and enough tasks are
   * left for the other workers.
   */
  #topUp(): void {
    const { all } = this.#workers;
    for (const worker of all) {
      const { queue } = worker;
      const call = queue && queue.startable > all.size && worker.wantsMore && queue.calls.first;
      if (call && call.estimate < SLOW_MS && !this.#queues.rivalOf(queue)) this.#give(worker, call);
    }
  }
}
