import { availableParallelism } from 'node:os';
import { EngineClosedError } from '../../core/errors.js';
import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { LimitError, WorkerCrashError } from '../errors.js';
import type { Executor, Group, Work } from '../executor.js';
import { nameFunction } from '../functions/name-function.js';
import { type Entry, Lane } from './lane.js';
import { PoolWorker, type WorkerEvents } from './pool-worker.js';
import { MAX_BATCH } from './protocol.js';
import type { Transport, WorkerSettings } from './transport.js';
import { CHECK_MS, Watch } from './watch.js';

export interface PoolOptions extends WorkerSettings {
  /** Gets failures that belong to no task. */
  readonly report: (error: unknown) => void;
  readonly maxWorkers?: number;
  readonly idleTimeout?: number;
}

/** Each holds its arguments, so a runaway loop would otherwise end in a crash for want of memory. */
const MAX_WAITING = 1_000_000;

function closedError(): EngineClosedError {
  return new EngineClosedError(
    'The engine or DedicatedWorker closed before the task was done. Raise gracePeriod to give it longer.',
  );
}

/** Hands queued tasks to workers, and keeps as many workers as the work can use. */
export class Pool implements Executor {
  readonly limitsGroups = true;
  readonly talks = true;
  readonly #transport: Transport;
  readonly #settings: WorkerSettings;
  readonly #waiting = { count: 0 };
  readonly #report: (error: unknown) => void;
  readonly #maxWorkers: number;
  readonly #idleTimeout: number;
  /** How many workers start without evidence that more would help. */
  readonly #cores: number;
  readonly #workers = new Set<PoolWorker>();
  /** Oldest first, with the time since which each has been idle. */
  readonly #idle: [PoolWorker, number][] = [];
  /** Lanes that may have waiting tasks, in the order of their turns. */
  readonly #turns = new Set<Lane>();
  readonly #lanes = new WeakMap<Group, Lane>();
  readonly #singles = new Lane(this.#waiting);
  readonly #watch = new Watch();
  #starting = 0;
  #alive = 0;
  /** Set when a worker could not start. No more are tried until one that did start has gone. */
  #startFailed = false;
  #dispatching = false;
  #watching = false;
  #retirement: NodeJS.Timeout | undefined;
  #onEmpty: (() => void) | undefined;

  readonly #events: WorkerEvents = {
    ready: () => this.#starting--,
    free: (worker) => {
      if (worker.spoiled) this.#retire(worker);
      else if (!this.#idle.some(([idle]) => idle === worker)) this.#idle.push([worker, performance.now()]);
      this.#dispatch();
    },
    unstarted: (entries) => {
      entries[0]!.lane.restore(entries);
      this.#turns.add(entries[0]!.lane);
    },
    stray: (error) => this.#report(error),
    ended: (worker, error) => {
      this.#alive--;
      this.#forget(worker);
      if (!worker.ready) this.#starting--;
      if (error) this.#couldNotStart(error);
      this.#dispatch();
    },
  };

  constructor(
    transport: Transport,
    { report, maxWorkers = 32, idleTimeout = 10_000, ...settings }: PoolOptions,
  ) {
    this.#settings = settings;
    this.#transport = transport;
    this.#report = report;
    this.#maxWorkers = maxWorkers;
    this.#idleTimeout = idleTimeout;
    this.#cores = Math.min(availableParallelism(), maxWorkers);
  }

  submit(work: Work): () => void {
    if (this.#onEmpty) throw closedError();
    if (this.#waiting.count >= MAX_WAITING) {
      throw new LimitError(
        'A million tasks are waiting for this pool, which is its limit. Give them to one MultiTask, which takes them as it needs them.',
      );
    }
    const naming = nameFunction(work.fn);
    const lane = work.group ? this.#laneOf(work.group) : this.#singles;
    const entry: Entry = { work, lane, state: 'queued', reference: undefined };
    if (naming instanceof Promise) {
      void naming
        .then(
          (reference) => (entry.reference = reference),
          (error) => this.#fail(entry, error),
        )
        .then(() => this.#dispatch());
    } else entry.reference = naming;
    lane.add(entry);
    this.#turns.add(lane);
    this.#dispatch();
    return () => this.#withdraw(entry);
  }

  /** Takes no more work, lets running tasks go on until `graceOver`, then ends the workers. */
  close(graceOver: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      this.#onEmpty = resolve;
      this.#failWaiting(closedError);
      this.#dispatch();
      void graceOver.then(() => {
        for (const worker of this.#workers) this.#retire(worker);
        // A thread inside a system call cannot be ended until that returns.
        setTimeout(resolve, 1000).unref();
      });
    });
  }

  #laneOf(group: Group): Lane {
    let lane = this.#lanes.get(group);
    if (!lane) {
      this.#lanes.set(group, (lane = new Lane(this.#waiting, group)));
      group.onRelease.add(() => this.#dispatch());
    }
    return lane;
  }

  #withdraw(entry: Entry): void {
    if (entry.state === 'queued') entry.lane.remove(entry, 'over');
    else if (entry.state === 'sent') entry.tell?.();
    entry.state = 'over';
  }

  #fail(entry: Entry, error: unknown): void {
    this.#withdraw(entry);
    entry.work.reject(error);
  }

  #failWaiting(makeError: () => Error): void {
    const entries: Entry[] = [];
    for (const lane of this.#turns) {
      for (let entry; (entry = lane.first); entries.push(entry)) lane.remove(entry, 'over');
    }
    for (const { work } of entries) work.reject(makeError());
  }

  /** Handlers run inside this when a task is refused, so a nested call leaves the work to the loop. */
  #dispatch(): void {
    if (this.#dispatching) return;
    this.#dispatching = true;
    for (let lane; this.#idle.length > 0 && (lane = this.#nextLane());) {
      // The latest to be idle goes first, so that the others can retire.
      const idle = this.#idle.pop()!;
      if (!idle[0].usable) continue;
      const share = Math.ceil(
        lane.size / Math.min(lane.maxWorkers, Math.max(this.#cores, this.#workers.size)),
      );
      const refused = idle[0].take(lane, Math.min(MAX_BATCH, share));
      if (!idle[0].busy) this.#idle.push(idle);
      for (const [entry, error] of refused) {
        entry.state = 'over';
        entry.work.reject(error);
      }
    }
    this.#dispatching = false;
    if (this.#onEmpty) return this.#windDown();
    this.#grow(this.#cores - this.#workers.size);
    this.#keepWatch();
    this.#planRetirement();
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

  /** How many workers could be put to use, beyond those that are idle or starting. */
  #shortage(): number {
    let demand = 0;
    for (const lane of this.#turns) demand += lane.demand;
    return demand - this.#idle.length - this.#starting;
  }

  #grow(wanted: number): void {
    if (wanted <= 0) return;
    const count = Math.min(wanted, this.#shortage(), this.#maxWorkers - this.#workers.size);
    for (let i = 0; i < count && !this.#startFailed; i++) {
      try {
        this.#workers.add(new PoolWorker(this.#transport, this.#settings, this.#events));
      } catch (cause) {
        const error = new WorkerCrashError(`A worker could not start: ${(cause as Error).message}`, {
          cause,
        });
        this.#startFailed = true;
        return queueMicrotask(() => this.#couldNotStart(error));
      }
      this.#alive++;
      this.#starting++;
    }
  }

  #couldNotStart({ message, cause }: Error): void {
    this.#startFailed = this.#workers.size > 0;
    if (!this.#startFailed) this.#failWaiting(() => new WorkerCrashError(message, { cause }));
  }

  #keepWatch(): void {
    if (this.#watching || this.#settings.dedicated) return;
    if (this.#shortage() <= 0 && ![...this.#workers].some((worker) => worker.waiting)) return;
    this.#watching = true;
    // The immediate comes after the answers that have arrived are read, so a busy GUI is not taken for a stall.
    setTimeout(
      () =>
        setImmediate(() => {
          this.#watching = false;
          if (!this.#onEmpty) this.#grow(this.#watch.check(this.#workers, this.#cores));
          this.#dispatch();
        }),
      CHECK_MS,
    ).unref();
  }

  #planRetirement(): void {
    const oldest = this.#idle[0];
    if (this.#retirement || !oldest || this.#idleTimeout === Infinity) return;
    const delay = oldest[1] + this.#idleTimeout - performance.now();
    this.#retirement = setTimeout(
      () => {
        this.#retirement = undefined;
        const limit = performance.now() - this.#idleTimeout;
        for (const [worker] of this.#idle.filter(([, since]) => since <= limit)) this.#retire(worker);
        this.#planRetirement();
      },
      Math.min(MAX_TIMEOUT, Math.max(0, Math.ceil(delay))),
    ).unref();
  }

  #windDown(): void {
    this.#failWaiting(closedError);
    clearTimeout(this.#retirement);
    for (const worker of this.#workers) if (worker.load === 0) this.#retire(worker);
    if (this.#alive === 0) this.#onEmpty!();
  }

  #retire(worker: PoolWorker): void {
    this.#forget(worker);
    worker.kill(closedError);
  }

  #forget(worker: PoolWorker): void {
    this.#workers.delete(worker);
    const index = this.#idle.findIndex(([idle]) => idle === worker);
    if (index >= 0) this.#idle.splice(index, 1);
    if (worker.ready) this.#startFailed = false;
  }
}
