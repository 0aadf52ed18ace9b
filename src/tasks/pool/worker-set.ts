import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';
import { clearTimeout, setTimeout } from 'node:timers';
import { callSoon } from '../../core/runtime/event-sources.js';
import { isDebugged } from '../../platform/breakpoints.js';
import { Countdown } from '../../time/countdown.js';
import { backgroundClock } from '../../time/real-clock.js';
import { MAX_TIMEOUT } from '../../time/timer.js';
import { hasTimeOr } from '../../time/slices.js';
import { attempt } from '../../util/guard.js';
import { WorkerCrashError } from '../common/errors.js';
import type { Preload } from '../common/program.js';
import type { Callee } from './callee.js';
import { closedError, Crash } from './crash.js';
import type { PoolWorker } from './pool-worker.js';

/** A worker that has not started by then never will: a module that Node preloads hangs, say. */
const START_LIMIT_MS = 30_000;
/** How long to wait before another start, if one has failed while other workers are there. */
const RETRY_MS = 1000;
/** Warming up stops once more than this many workers in a row have ended without a task, since the next would too. */
const MAX_ENDED_UNUSED = 3;

interface WorkerSetOptions {
  readonly maxWorkers: number;
  readonly idleTimeout: number;
  /** Starts one worker, or throws. */
  start(): PoolWorker;
  /** A worker could not be started. */
  onStartFailed(error: Error): void;
  /** A start that was put off may be tried again. */
  readonly onChange: () => void;
}

/** A pool's workers: it starts them, knows which are idle, and retires them. */
export class WorkerSet {
  /** The workers, without those that have been told to end. */
  readonly all: Set<PoolWorker> = new Set();
  /** The workers that are starting or loading. */
  readonly preparing: Set<PoolWorker> = new Set();
  /** The workers that have nothing to do, in the order in which they came to rest. */
  readonly idle: PoolWorker[] = [];
  /** The workers that never retire for being idle, and that load the preloads. */
  readonly kept: Set<PoolWorker> = new Set();
  readonly cap: number;
  readonly cores: number;
  /** The size that the monitor has asked for, until the pool has got there. */
  target = 0;
  /** How many workers have yet to end, including those that have been told to. */
  alive = 0;
  readonly #options: WorkerSetOptions;
  /** The workers that have yet to say that they are ready, each with its limit. */
  readonly #starting = new Map<PoolWorker, Countdown>();
  /** Set when a worker could not start. No more are tried for a while, or until one that did start has gone. */
  #startFailed = false;
  /** How many are started ahead of any task, and kept. */
  #minimum = 0;
  #preload: Preload | undefined;
  #endedUnused = 0;
  #retirement: NodeJS.Timeout | undefined;

  constructor(options: WorkerSetOptions) {
    this.#options = options;
    this.cap = options.maxWorkers;
    this.cores = Math.min(availableParallelism(), this.cap);
  }

  /** How many workers the waiting tasks may be given. */
  get width(): number {
    return Math.min(this.cap, Math.max(this.cores, this.#minimum, this.target));
  }

  /** Whether a task could get a worker, or claim one. */
  get hasVacancy(): boolean {
    return this.idle.length + this.preparing.size > 0 || this.all.size < this.width;
  }

  get anyStarting(): boolean {
    return this.#starting.size > 0;
  }

  /** Whether as many workers are at work as the cap allows, though more are there. */
  get overfull(): boolean {
    return this.all.size > this.cap && this.all.size - this.idle.length - this.preparing.size >= this.cap;
  }

  /** How many workers are running or loading this function. */
  countAt(callee: Callee): number {
    return [...this.all].filter((worker) => (worker.loading ?? worker.current?.callee) === callee).length;
  }

  takeIdle(worker: PoolWorker): void {
    const index = this.idle.lastIndexOf(worker);
    if (index >= 0) this.idle.splice(index, 1);
  }

  addIdle(worker: PoolWorker): void {
    if (this.idle.includes(worker)) return;
    this.preparing.delete(worker);
    this.idle.push(worker);
    this.#planRetirement();
  }

  /** Starts a worker if the pool is below its width. Only a few start at a time, since each holds the GUI thread and then a core. */
  grow(): PoolWorker | undefined {
    if (this.all.size >= this.width || this.#starting.size >= this.cores) return undefined;
    return this.all.size === 0 || hasTimeOr(this.#options.onChange) ? this.add() : undefined;
  }

  /** Starts a worker, whatever the cap. */
  add(): PoolWorker | undefined {
    try {
      return this.#startFailed ? undefined : this.#start();
    } catch (cause) {
      const error =
        cause instanceof WorkerCrashError
          ? cause
          : new WorkerCrashError(`A worker could not start: ${(cause as Error).message}`, { cause });
      this.#startFailed = true;
      queueMicrotask(() => this.#couldNotStart(error));
      return undefined;
    }
  }

  /** Starts workers until there are this many, and keeps them. A failure is left for the first task to meet. */
  keepWarm(count: number, preload?: Preload): void {
    this.#minimum = count;
    this.#preload = preload;
    this.#warmUp();
  }

  /** Chooses the workers to keep from among those that no task wants, and has them load the preloads. */
  chooseKept(): void {
    if (this.kept.size >= this.#minimum) return;
    for (const worker of this.idle
      .filter((idle) => !this.kept.has(idle))
      .slice(this.kept.size - this.#minimum)) {
      this.kept.add(worker);
      if (!this.#preload) continue;
      this.takeIdle(worker);
      this.preparing.add(worker);
      worker.preload(this.#preload);
    }
  }

  onReady(worker: PoolWorker): void {
    this.#endStart(worker);
    this.#warmUp();
  }

  /** Records that a worker has ended. `error` is set if it never started. */
  onEnded(worker: PoolWorker, error: Error | undefined): void {
    this.alive--;
    this.forget(worker);
    if (error) return this.#couldNotStart(error);
    if (worker.sent.last > 0) this.#endedUnused = 0;
    else if (this.all.size < this.#minimum) this.#endedUnused++;
    this.#warmUp();
  }

  retire(worker: PoolWorker): void {
    this.forget(worker);
    worker.kill(closedError);
  }

  /** Takes a worker out of the set, so that it no longer counts against the cap. */
  forget(worker: PoolWorker): void {
    for (const set of [this.all, this.preparing, this.kept]) set.delete(worker);
    this.#endStart(worker);
    this.takeIdle(worker);
    if (worker.ready) this.#startFailed = false;
    if (this.all.size > 0) return;
    clearTimeout(this.#retirement);
    this.#retirement = undefined;
  }

  readonly #warmUp = (): void => {
    if (this.all.size < this.#minimum && this.#endedUnused <= MAX_ENDED_UNUSED) {
      if (!this.anyStarting && hasTimeOr(this.#warmUp)) attempt(() => this.#start().startedAhead());
      this.#options.onChange();
    }
  };

  #start(): PoolWorker {
    const worker = this.#options.start();
    const giveUp = (): void => {
      // A debugger may hold a new worker before its first line.
      if (!this.#starting.has(worker) || isDebugged()) return;
      this.retire(worker);
      this.#couldNotStart(new Crash(`was not ready after ${START_LIMIT_MS / 1000} s`, undefined).ofStart());
    };
    const onDue = (): void => callSoon(() => worker.catchUp(giveUp));
    this.#starting.set(
      worker,
      new Countdown(backgroundClock, START_LIMIT_MS, onDue, { needsGuiThread: true }),
    );
    this.all.add(worker);
    this.preparing.add(worker);
    this.alive++;
    return worker;
  }

  #couldNotStart(error: Error): void {
    this.#startFailed = this.all.size > 0;
    const retry = (): void => {
      this.#startFailed = false;
      this.#options.onChange();
    };
    if (this.#startFailed) setTimeout(retry, RETRY_MS).unref();
    this.#options.onStartFailed(error);
  }

  #endStart(worker: PoolWorker): void {
    this.#starting.get(worker)?.cancel();
    this.#starting.delete(worker);
  }

  #planRetirement(): void {
    const { idleTimeout } = this.#options;
    if (this.#retirement || idleTimeout === Infinity || this.all.size <= this.#minimum) return;
    const spare = (): PoolWorker[] => this.idle.filter((worker) => !this.kept.has(worker));
    const delay = Math.min(...spare().map(({ heardAt }) => heardAt)) + idleTimeout - performance.now();
    const retireOld = (): void => {
      this.#retirement = undefined;
      for (const worker of spare())
        if (this.all.size > this.#minimum && performance.now() - worker.heardAt >= idleTimeout)
          this.retire(worker);
      this.#planRetirement();
    };
    if (delay < Infinity)
      this.#retirement = setTimeout(retireOld, Math.min(MAX_TIMEOUT, Math.max(0, Math.ceil(delay)))).unref();
  }
}
