import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';
import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { WorkerCrashError } from '../common/errors.js';
import { hasTimeOr } from '../common/slices.js';
import type { PoolWorker } from './pool-worker.js';

/** A worker that has not started by then never will: a preload hangs, say. */
const START_LIMIT_MS = 30_000;
/** After a start has failed, while other workers are at work. */
const RETRY_MS = 1000;

export interface CrewSetting {
  readonly maxWorkers: number;
  readonly idleTimeout: number;
  /** Starts one worker, or throws. */
  start(): PoolWorker;
  /** How many workers the waiting tasks could use. */
  demand(): number;
  /** What fails the tasks of a worker that is retired. */
  retirementError(): Error;
  /** A worker could not be started. */
  onStartFailed(error: Error): void;
  /** Workers have begun to start, or may be tried again. */
  onChange(): void;
}

/** A pool's workers: it starts them, knows which are idle, and retires them. */
export class Crew {
  /** Not those that have been told to end. */
  readonly workers: Set<PoolWorker> = new Set();
  /** Those of them that have yet to say that they are ready. */
  readonly starting: Set<PoolWorker> = new Set();
  /** How many workers start without evidence that more would help. */
  readonly cores: number;
  /** Those that have been told to end count too. */
  alive = 0;
  readonly #setting: CrewSetting;
  /** With the time since which each has been idle, oldest first. */
  readonly #idle: { readonly worker: PoolWorker; readonly since: number }[] = [];
  readonly #startLimits = new WeakMap<PoolWorker, NodeJS.Timeout>();
  /** The size that it is growing to. */
  #target = 0;
  /** Set when a worker could not start. No more are tried for a while, or until one that did start has gone. */
  #startFailed = false;
  #retirement: NodeJS.Timeout | undefined;

  constructor(setting: CrewSetting) {
    this.#setting = setting;
    this.cores = Math.min(availableParallelism(), setting.maxWorkers);
  }

  get anyIdle(): boolean {
    return this.#idle.length > 0;
  }

  /** Whether as many workers are at work as the cap allows, though more are there. */
  get overfull(): boolean {
    const { maxWorkers } = this.#setting;
    return (
      this.workers.size > maxWorkers &&
      this.workers.size - this.#idle.length - this.starting.size >= maxWorkers
    );
  }

  /** How many workers could be put to use, beyond those that are idle or starting. */
  get shortage(): number {
    return this.#setting.demand() - this.#idle.length - this.starting.size;
  }

  /** The latest to be idle goes first, so that the others can retire. */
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
    if (size <= this.workers.size) return;
    this.#target = Math.max(this.#target, Math.min(size, this.#setting.maxWorkers));
    this.#grow();
  }

  /** Adds a worker, whatever the cap. */
  growPastCap(): void {
    this.#target = this.workers.size + 1;
    this.#grow();
  }

  onReady(worker: PoolWorker): void {
    this.#endStart(worker);
    this.#grow();
  }

  /** `error` is set if it never started. */
  onEnded(worker: PoolWorker, error: Error | undefined): void {
    this.alive--;
    this.forget(worker);
    if (error) this.#couldNotStart(error);
  }

  retire(worker: PoolWorker): void {
    this.forget(worker);
    worker.kill(this.#setting.retirementError);
  }

  /** A start holds the GUI thread for milliseconds, and then a core for far longer. So they come a few at a time. */
  readonly #grow = (): void => {
    while (this.workers.size < this.#target && !this.#startFailed && this.shortage > 0) {
      if (this.starting.size >= this.cores) return;
      if (this.workers.size > 0 && !hasTimeOr(this.#growLater)) return;
      try {
        this.#start();
      } catch (cause) {
        const error = new WorkerCrashError(`A worker could not start: ${(cause as Error).message}`, {
          cause,
        });
        this.#startFailed = true;
        queueMicrotask(() => this.#couldNotStart(error));
      }
    }
    this.#target = 0;
  };

  readonly #growLater = (): void => {
    this.#grow();
    this.#setting.onChange();
  };

  #start(): void {
    const worker = this.#setting.start();
    this.workers.add(worker);
    this.starting.add(worker);
    this.alive++;
    const giveUp = (): void => {
      if (!this.starting.has(worker)) return;
      this.retire(worker);
      const message = `A worker could not start: it was not ready after ${START_LIMIT_MS / 1000} s. Check the program's Node flags and preloads.`;
      this.#couldNotStart(new WorkerCrashError(message));
    };
    // The immediate comes after the answers that have arrived are read, so a busy GUI is not taken for a stall.
    this.#startLimits.set(worker, setTimeout(() => setImmediate(giveUp), START_LIMIT_MS).unref());
  }

  #couldNotStart(error: Error): void {
    this.#startFailed = this.workers.size > 0;
    const retry = (): void => {
      this.#startFailed = false;
      this.#setting.onChange();
    };
    if (this.#startFailed) setTimeout(retry, RETRY_MS).unref();
    this.#setting.onStartFailed(error);
  }

  #endStart(worker: PoolWorker): void {
    if (this.starting.delete(worker)) clearTimeout(this.#startLimits.get(worker));
  }

  #planRetirement(): void {
    const { idleTimeout } = this.#setting;
    const oldest = this.#idle[0];
    if (this.#retirement || !oldest || idleTimeout === Infinity) return;
    const delay = oldest.since + idleTimeout - performance.now();
    const retireOld = (): void => {
      this.#retirement = undefined;
      const limit = performance.now() - idleTimeout;
      for (const { worker } of this.#idle.filter(({ since }) => since <= limit)) this.retire(worker);
      this.#planRetirement();
    };
    this.#retirement = setTimeout(retireOld, Math.min(MAX_TIMEOUT, Math.max(0, Math.ceil(delay)))).unref();
  }

  /** It no longer counts against the cap. */
  forget(worker: PoolWorker): void {
    this.workers.delete(worker);
    this.#endStart(worker);
    const index = this.#idle.findIndex((idle) => idle.worker === worker);
    if (index >= 0) this.#idle.splice(index, 1);
    if (worker.ready) this.#startFailed = false;
    if (this.workers.size > 0) return;
    clearTimeout(this.#retirement);
    this.#retirement = undefined;
  }
}
