import { setTimeout } from 'node:timers/promises';
import { printError, reportTo } from '../core/runtime/environment.js';
import { outsideJobs } from '../core/runtime/running.js';
import { MAX_TIMEOUT } from '../time/timer.js';
import { checkBoolean, checkCount, checkTime, checkFunction, checkOptions } from '../util/check.js';
import { InvalidStateError } from '../util/errors.js';
import { FIELDS, printFields } from '../util/label.js';
import { asSetUpFailure } from './common/errors.js';
import type { Executor, Work } from './executors/executor.js';
import { Pool } from './pool/pool.js';
import { startProcess } from './transport/process-transport.js';
import { startThread } from './transport/thread-transport.js';

/** The options of `DedicatedWorker`. */
export interface DedicatedWorkerOptions {
  /** Makes it a process, not a thread. */
  process?: boolean;
  /** The most megabytes of JavaScript heap. Default: Node's. */
  maxWorkerMemory?: number;
  /** How long `close()` lets its calls go on, in milliseconds. Default: 5,000. */
  gracePeriod?: number;
  /** Gets an error that belongs to no call. Default: print it. */
  onError?: (error: Error) => void;
}

/**
 * One thread or process that keeps its modules' state, such as a database handle. Calls start in order, and one
 * that awaits does not hold up the next. It starts with its first call, and keeps no program alive while idle.
 *
 * ```ts
 * const database = new DedicatedWorker();
 * const rows = yield* new Task(query, sql).with({ executor: database });
 * ```
 */
export class DedicatedWorker implements Executor, AsyncDisposable {
  /** @internal */
  readonly takesMessages = true;
  readonly #pool: Pool;
  readonly #gracePeriod: number;
  /** The calls that have neither settled nor been cancelled. */
  readonly #open = new Set<object>();
  #onDrained: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  constructor(options: DedicatedWorkerOptions = {}) {
    checkOptions('DedicatedWorker', options, {
      process: checkBoolean,
      maxWorkerMemory: checkCount,
      gracePeriod: checkTime,
      onError: checkFunction,
    });
    const { maxWorkerMemory, onError = printError, gracePeriod = 5000 } = options;
    this.#gracePeriod = Math.min(gracePeriod, MAX_TIMEOUT);
    this.#pool = new Pool(options.process ? startProcess : startThread, {
      report: (error) => outsideJobs(() => reportTo(onError, error)),
      maxWorkerMemory,
      maxWorkers: 1,
      idleTimeout: Infinity,
      dedicated: true,
    });
  }

  /** @internal */
  get isWorking(): boolean {
    return this.#pool.isWorking;
  }

  /** Runs a task. `task.with({ executor })` calls this. */
  submit(work: Work): () => void {
    if (this.#closing)
      throw asSetUpFailure(
        new InvalidStateError('The DedicatedWorker is closed. Make a new one, or close it later.'),
      );
    const call = {};
    const over = (): void => {
      if (this.#open.delete(call) && this.#open.size === 0) this.#onDrained?.();
    };
    const ending =
      (settle: (outcome: unknown) => void) =>
      (outcome: unknown): void => {
        settle(outcome);
        over();
      };
    this.#open.add(call);
    let cancel: () => void;
    try {
      // The group is dropped, so that the calls of a MultiTask join the one queue and keep their order with the rest.
      cancel = this.#pool.submit({
        ...work,
        group: undefined,
        options: work.group
          ? { ...work.options, priority: work.options?.priority ?? work.group.priority }
          : work.options,
        resolve: ending(work.resolve),
        reject: ending(work.reject),
      });
    } catch (error) {
      over();
      throw error;
    }
    return () => {
      cancel();
      over();
    };
  }

  /** Takes no more calls, gives those that it has `gracePeriod` to finish, and ends the worker. */
  close(): Promise<void> {
    if (this.#closing) return this.#closing;
    const graceOver = setTimeout(this.#gracePeriod, undefined, { ref: false });
    const drained = new Promise<void>((resolve) =>
      this.#open.size === 0 ? resolve() : (this.#onDrained = resolve),
    );
    this.#closing = Promise.race([drained, graceOver]).then(() => this.#pool.close(graceOver));
    return this.#closing;
  }

  /** The same as `close()`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [FIELDS](): object {
    return { calls: this.#open.size, closed: this.#closing !== undefined };
  }
}

printFields(DedicatedWorker);
