import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';
import { isDebugged } from '../../platform/breakpoints.js';
import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { hasTimeOr } from '../../time/slices.js';
import { attempt } from '../../util/guard.js';
import { WorkerCrashError } from '../common/errors.js';
import { closedError, Crash } from './crash.js';
import type { PoolWorker } from './pool-worker.js';

/** A worker that has not started by then never will: a preload hangs, say. */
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
  /** How many workers the waiting tasks could use. */
  demand(): number;
  /** A worker could not be started. */
  onStartFailed(error: Error): void;
  /** Workers have begun to start, or may be tried again. */
  onChange(): void;
}

/** A pool's workers: it starts them, knows which are idle, and retires them. */
export class WorkerSet {
  /** The workers, without those that have been told to end. */
  readonly all: Set<PoolWorker> = new Set();
  /** The workers in `all` that have yet to say that they are ready. */
  readonly starting: Set<PoolWorker> = new Set();
  /** How many workers start without evidence that more would help. */
  readonly cores: number;
  /** How many workers have yet to end, including those that have been told to. */
  alive = 0;
  readonly #options: WorkerSetOptions;
  /** The idle workers, each with the time since which it has been idle, oldest first. */
  readonly #idle: { readonly worker: PoolWorker; readonly since: number }[] = [];
  readonly #startLimits = new WeakMap<PoolWorker, NodeJS.Timeout>();
  /** The size that it is growing to. */
  #target = 0;
  /** Set when a worker could not start. No more are tried for a while, or until one that did start has gone. */
  #startFailed = false;
  /** How many are started ahead of any task, and never retire for being idle. */
  #minimum = 0;
  #endedUnused = 0;
  #retirement: NodeJS.Timeout | undefined;

  constructor(options: WorkerSetOptions) {
    this.#options = options;
    this.cores = Math.min(availableParallelism(), options.maxWorkers);
  }

  get anyIdle(): boolean {
    return this.#idle.length > 0;
  }

  /** Whether as many workers are at work as the cap allows, though more are there. */
  get overfull(): boolean {
    const { maxWorkers } = this.#options;
    return this.all.size > maxWorkers && this.all.size - this.#idle.length - this.starting.size >= maxWorkers;
  }

  /** How many workers could be put to use, beyond those that are idle or starting. */
  get shortage(): number {
    return this.#options.demand() - this.#idle.length - this.starting.size;
  }

  /** Takes the worker that has been idle for the shortest time, so that the others can retire. */
  takeIdle(): PoolWorker {
    return this.#idle.pop()!.worker;
  }

  addIdle(worker: PoolWorker): void {
    if (this.#idle.some((idle) => idle.worker === worker)) return;
    this.#idle.push({ worker, since: performance.now() });
    this.#planRetirement();
  }

  /** Grows towards this size, as far as the waiting tasks need it. */
  growTo(size: number): void {
    if (size <= this.all.size) return;
    this.#target = Math.max(this.#target, Math.min(size, this.#options.maxWorkers));
    this.#grow();
  }

  /** Starts workers until there are this many, and keeps them. A failure is left for the first task to meet. */
  keepWarm(count: number): void {
    this.#minimum = count;
    this.#planRetirement();
    this.#warmUp();
  }

  /** Adds a worker, whatever the cap. */
  growPastCap(): void {
    this.#target = this.all.size + 1;
    this.#grow();
  }

  onReady(worker: PoolWorker): void {
    this.#endStart(worker);
    this.#grow();
    this.#warmUp();
  }

  /** Records that a worker has ended. `error` is set if it never started. */
  onEnded(worker: PoolWorker, error: Error | undefined): void {
    this.alive--;
    this.forget(worker);
    if (error) return this.#couldNotStart(error);
    if (worker.nextCall > 1) this.#endedUnused = 0;
    else if (this.all.size < this.#minimum) this.#endedUnused++;
    this.#warmUp();
  }

  retire(worker: PoolWorker): void {
    this.forget(worker);
    worker.kill(closedError);
  }

  /** Starts workers up to `#target`, a few at a time, since each start holds the GUI thread and then a core. */
  readonly #grow = (): void => {
    while (this.all.size < this.#target && !this.#startFailed && this.shortage > 0) {
      if (this.starting.size >= this.cores) return;
      if (this.all.size > 0 && !hasTimeOr(this.#growLater)) return;
      try {
        this.#start();
      } catch (cause) {
        const error =
          cause instanceof WorkerCrashError
            ? cause
            : new WorkerCrashError(`A worker could not start: ${(cause as Error).message}`, { cause });
        this.#startFailed = true;
        queueMicrotask(() => this.#couldNotStart(error));
      }
    }
    this.#target = 0;
  };

  readonly #warmUp = (): void => {
    if (this.all.size >= this.#minimum || this.#endedUnused > MAX_ENDED_UNUSED) return;
    if (this.starting.size > 0 || !hasTimeOr(this.#warmUp)) return;
    attempt(() => this.#start().warmUp());
    this.#options.onChange();
  };

  readonly #growLater = (): void => {
    this.#grow();
    this.#options.onChange();
  };

  #start(): PoolWorker {
    const worker = this.#options.start();
    this.all.add(worker);
    this.starting.add(worker);
    this.alive++;
    const giveUp = (): void => {
      // A debugger may hold a new worker before its first line.
      if (!this.starting.has(worker) || isDebugged()) return;
      this.retire(worker);
      this.#couldNotStart(new Crash(`was not ready after ${START_LIMIT_MS / 1000} s`, undefined).ofStart());
    };
    // The answers that have arrived are read before the immediate runs, so a busy GUI thread is not taken for a stuck
    // worker.
    this.#startLimits.set(worker, setTimeout(() => setImmediate(giveUp), START_LIMIT_MS).unref());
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
    if (this.starting.delete(worker)) clearTimeout(this.#startLimits.get(worker));
  }

  #planRetirement(): void {
    const { idleTimeout } = this.#options;
    const oldest = this.#idle[0];
    if (this.#retirement || !oldest || idleTimeout === Infinity || this.all.size <= this.#minimum) return;
    const delay = oldest.since + idleTimeout - performance.now();
    const retireOld = (): void => {
      this.#retirement = undefined;
      const limit = performance.now() - idleTimeout;
      for (const { worker } of this.#idle.filter(({ since }) => since <= limit))
        if (this.all.size > this.#minimum) this.retire(worker);
      this.#planRetirement();
    };
    this.#retirement = setTimeout(retireOld, Math.min(MAX_TIMEOUT, Math.max(0, Math.ceil(delay)))).unref();
  }

  /** Takes a worker out of the set, so that it no longer counts against the cap. */
  forget(worker: PoolWorker): void {
    this.all.delete(worker);
    this.#endStart(worker);
    const index = this.#idle.findIndex((idle) => idle.worker === worker);
    if (index >= 0) this.#idle.splice(index, 1);
    if (worker.ready) this.#startFailed = false;
    if (this.all.size > 0) return;
    clearTimeout(this.#retirement);
    this.#retirement = undefined;
  }
}
