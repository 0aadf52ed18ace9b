import { performance } from 'node:perf_hooks';
import { EngineClosedError } from '../../core/errors.js';
import { asSetUpFailure, LimitError, WorkerCrashError } from '../common/errors.js';
import type { Executor, Group, Series, Work } from '../executors/executor.js';
import { nameFunction, type Naming } from '../functions/name-function.js';
import type { FunctionReference } from '../functions/reference.js';
import { hasTimeOr } from '../common/slices.js';
import { estimate } from './batch.js';
import { Crew } from './worker-set.js';
import { deadlockError, findUnblocker, MAX_EXTRA } from './deadlock.js';
import { Lane } from './task-queue.js';
import { PoolWorker, type WorkerEvents } from './pool-worker.js';
import { MAX_BATCH, SLOW_MS } from '../wire/messages.js';
import { Order, Span } from './submission.js';
import { StartTimers } from './start-timers.js';
import type { Transport, WorkerSettings } from '../wire/transport.js';
import { Watch } from './monitor.js';

export interface PoolOptions extends WorkerSettings {
  /** Gets failures that belong to no task. */
  readonly report: (error: unknown) => void;
  readonly maxWorkers?: number;
  readonly idleTimeout?: number;
}

/** Each holds its arguments, so a runaway loop would otherwise end in a crash for want of memory. */
const MAX_WAITING = 1_000_000;
/** How long a busy worker is kept after a module has failed to load in it. */
const RELOAD_MS = 1000;

function closedError(): EngineClosedError {
  return new EngineClosedError(
    'The engine or DedicatedWorker closed before the task was done. Raise gracePeriod to give it longer.',
  );
}

/** Hands queued tasks to workers. */
export class Pool implements Executor {
  readonly talks = true;
  readonly #crew: Crew;
  readonly #cap: number;
  readonly #startTimers = new StartTimers();
  readonly #waiting = { count: 0 };
  /** Lanes that may have waiting tasks, in the order of their turns. */
  readonly #turns = new Set<Lane>();
  readonly #lanes = new WeakMap<Group, Lane>();
  readonly #singles = new Lane(this.#waiting);
  /** The tasks whose function is being looked up. */
  readonly #unnamed = new Map<Promise<FunctionReference>, Span[]>();
  /** Lanes with failures for the news, which wait until no dispatch is under way. */
  readonly #refusing = new Set<Lane>();
  /** A dedicated worker has none: nobody else can take its calls. */
  readonly #watch: Watch | undefined;
  #dispatching = false;
  #watching = false;
  #onEmpty: (() => void) | undefined;

  constructor(
    transport: Transport,
    { report, maxWorkers = 32, idleTimeout = 10_000, ...settings }: PoolOptions,
  ) {
    const events: WorkerEvents = {
      ready: (worker) => crew.onReady(worker),
      free: (worker) => {
        if (worker.spoiled || (!settings.dedicated && this.#needsReload(worker))) crew.retire(worker);
        else crew.addIdle(worker);
        this.#dispatchInTime();
      },
      low: () => this.#dispatchInTime(),
      unstarted: (spans) => {
        spans[0]!.order.lane.restore(spans);
        this.#turns.add(spans[0]!.order.lane);
      },
      stray: report,
      killed: (worker) => {
        // A dedicated worker's calls keep their order, so those that it holds must come back first.
        if (settings.dedicated || !crew.workers.has(worker)) return;
        crew.forget(worker);
        this.#dispatch();
      },
      ended: (worker, error) => {
        crew.onEnded(worker, error);
        this.#dispatch();
      },
    };
    const crew = (this.#crew = new Crew({
      maxWorkers,
      idleTimeout,
      start: () => new PoolWorker(transport, settings, events),
      demand: () => this.#demand(),
      retirementError: closedError,
      onStartFailed: ({ message, cause }) =>
        this.#onStartFailed(() => new WorkerCrashError(message, { cause })),
      onChange: this.#dispatch,
    }));
    this.#cap = maxWorkers;
    this.#watch = settings.dedicated ? undefined : new Watch();
  }

  submit(work: Work): () => void {
    return this.submitSeries({
      calls: [work],
      argsAt: () => work.args,
      group: work.group,
      talk: work.talk,
      resolve: (_, values) => work.resolve(values[0]),
      reject: (_, error) => work.reject(error),
    });
  }

  submitSeries(series: Series): () => void {
    if (this.#onEmpty) throw asSetUpFailure(closedError());
    if (this.#waiting.count >= MAX_WAITING) {
      throw asSetUpFailure(
        new LimitError(
          'A million tasks are waiting for this pool, which is its limit. Give them to one MultiTask, which takes them as it needs them.',
        ),
      );
    }
    const { calls, group } = series;
    const order = new Order(series, group ? this.#laneOf(group) : this.#singles);
    let from = 0;
    let naming = nameFunction(calls[0]!.fn);
    for (let index = 1; index < calls.length; index++) {
      const { fn } = calls[index]!;
      const next = fn === calls[index - 1]!.fn ? naming : nameFunction(fn);
      if (next === naming) continue;
      this.#enqueue(order, naming, from, index);
      from = index;
      naming = next;
    }
    this.#enqueue(order, naming, from, calls.length);
    this.#turns.add(order.lane);
    this.#dispatch(calls.length > 1);
    return () => {
      order.cancel();
      // Not at once, since more may be about to be cancelled.
      if (this.#startTimers.isFor(order)) setImmediate(this.#dispatch);
    };
  }

  /** Takes no more work, lets running tasks go on until `graceOver`, then ends the workers. */
  close(graceOver: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve;
      this.#failWaiting(closedError);
      this.#dispatch();
      void graceOver.then(() => {
        for (const worker of this.#crew.workers) this.#crew.retire(worker);
        // A thread inside a system call cannot be ended until that returns.
        setTimeout(resolve, 1000).unref();
      });
    });
  }

  #laneOf(group: Group): Lane {
    let lane = this.#lanes.get(group);
    if (!lane) {
      this.#lanes.set(group, (lane = new Lane(this.#waiting, group)));
      group.onRelease.add(this.#dispatch);
    }
    return lane;
  }

  #enqueue(order: Order, naming: Naming, from: number, to: number): void {
    const isKnown = !(naming instanceof Promise);
    const span = new Span(order, isKnown ? naming : undefined, from, to);
    order.lane.add(span);
    if (isKnown) return;
    const others = this.#unnamed.get(naming);
    if (others) return void others.push(span);
    const spans = [span];
    this.#unnamed.set(naming, spans);
    const finish = (apply: (span: Span) => void): void => {
      this.#unnamed.delete(naming);
      spans.forEach(apply);
      this.#dispatch();
    };
    naming.then(
      (reference) => finish((one) => (one.reference = reference)),
      (error) => finish((one) => this.#refuse(one, () => error)),
    );
  }

  /** Fails waiting tasks. Their handlers run at the end of the next dispatch. */
  #refuse(span: Span, makeError: () => unknown): void {
    const { lane } = span.order;
    lane.reject(lane.take(span, span.size), () => asSetUpFailure(makeError()));
    this.#refusing.add(lane);
  }

  #failWaiting(makeError: () => Error): void {
    for (const lane of this.#turns) for (let span; (span = lane.first);) this.#refuse(span, makeError);
    this.#tellRefusals();
  }

  #onStartFailed(makeError: () => Error): void {
    const { workers } = this.#crew;
    if (workers.size === 0) return this.#failWaiting(makeError);
    // Otherwise the tasks can wait for the workers that there are, unless those wait for them.
    const span = findUnblocker(workers, this.#turns);
    if (span) this.#refuse(span, makeError);
    this.#tellRefusals();
  }

  #needsReload({ functions: { failedAt } }: PoolWorker): boolean {
    return failedAt !== undefined && (this.#waiting.count === 0 || performance.now() - failedAt > RELOAD_MS);
  }

  #tellRefusals(): void {
    for (const lane of this.#refusing) {
      this.#refusing.delete(lane);
      lane.news.flush();
    }
  }

  #dispatchInTime(): void {
    if (this.#waiting.count === 0 && !this.#onEmpty) return;
    if (hasTimeOr(this.#dispatch)) this.#dispatch();
  }

  /** A getter among a task's arguments can call this again, and that call leaves the work to the loop. */
  readonly #dispatch = (topUp = true): void => {
    if (this.#dispatching) return;
    if (this.#onEmpty) return this.#windDown();
    const crew = this.#crew;
    this.#dispatching = true;
    for (let lane; crew.anyIdle && (lane = crew.overfull ? this.#unblockingLane() : this.#nextLane());) {
      const worker = crew.takeIdle();
      if (!worker.usable) continue;
      this.#give(worker, lane);
      if (!worker.busy) crew.addIdle(worker);
    }
    if (topUp && this.#waiting.count > 0) this.#topUp();
    this.#dispatching = false;
    if (this.#waiting.count > 0) crew.growTo(crew.cores);
    if (crew.starting.size > 0 || this.#startTimers.active)
      this.#startTimers.update(crew.starting, this.#turns);
    this.#keepWatch();
    if (this.#refusing.size > 0) this.#tellRefusals();
  };

  #give(worker: PoolWorker, lane: Lane): void {
    const { size } = lane;
    const sharers = Math.min(lane.maxWorkers, Math.max(this.#crew.cores, this.#crew.workers.size));
    const taken = worker.take(lane, Math.min(MAX_BATCH, Math.ceil(size / sharers)));
    if (lane.size + taken !== size) this.#refusing.add(lane);
  }

  /** Only where it delays nobody: no other lane waits for the worker, and enough is left for the other workers. */
  #topUp(): void {
    const { workers } = this.#crew;
    for (const worker of workers) {
      const { lane } = worker;
      if (!lane || lane.startable <= workers.size || !worker.wantsMore) continue;
      if (estimate(lane.first!) < SLOW_MS && this.#demand() === lane.demand) this.#give(worker, lane);
    }
  }

  #nextLane(): Lane | undefined {
    for (const lane of this.#turns) {
      if (lane.size === 0) this.#turns.delete(lane);
      if (lane.demand <= 0 || !lane.first?.reference) continue;
      this.#turns.delete(lane);
      this.#turns.add(lane);
      return lane;
    }
    return undefined;
  }

  /** The lane of a task that may run past the cap, with that task moved to its front. */
  #unblockingLane(): Lane | undefined {
    const span = findUnblocker(this.#crew.workers, this.#turns);
    const lane = span?.order.lane;
    if (span && span !== lane!.first) lane!.restore([lane!.take(span, span.size)]);
    return lane;
  }

  #endDeadlock(watch: Watch): void {
    const crew = this.#crew;
    const { workers } = crew;
    if (workers.size < this.#cap || crew.anyIdle || crew.starting.size > 0) return;
    const span = watch.allStandStill(workers) && findUnblocker(workers, this.#turns);
    if (!span) return;
    if (workers.size < this.#cap + MAX_EXTRA) crew.growPastCap();
    else this.#refuse(span, () => deadlockError(span.reference!.label, this.#cap));
  }

  #demand(): number {
    let demand = 0;
    for (const lane of this.#turns) demand += lane.demand;
    return demand;
  }

  #keepWatch(): void {
    const [watch, crew] = [this.#watch, this.#crew];
    if (this.#watching || !watch || !this.#needsWatch()) return;
    this.#watching = true;
    const check = (): void => {
      const more = watch.check(crew.workers, crew.cores);
      this.#watching = false;
      if (!this.#onEmpty) {
        crew.growTo(crew.workers.size + more);
        this.#endDeadlock(watch);
      }
      this.#dispatch();
    };
    // The immediate comes after the answers that have arrived are read, so a busy GUI is not taken for a stall.
    setTimeout(() => setImmediate(check), watch.period).unref();
  }

  #needsWatch(): boolean {
    for (const worker of this.#crew.workers) if (worker.waiting) return true;
    return this.#waiting.count > 0 && (this.#crew.shortage > 0 || this.#crew.overfull);
  }

  #windDown(): void {
    this.#failWaiting(closedError);
    for (const worker of this.#crew.workers) if (worker.load === 0) this.#crew.retire(worker);
    if (this.#crew.alive === 0) this.#onEmpty!();
  }
}
