import { channel } from 'node:diagnostics_channel';
import { clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } from 'node:timers';
import { ANONYMOUS, originOf } from '../core/runtime/describe.js';
import { type Environment, printError, reportTo } from '../core/runtime/environment.js';
import { EngineClosedError } from '../core/runtime/errors.js';
import { Fiber } from '../core/runtime/fiber.js';
import { claim, toGenerator } from '../core/runtime/job-body.js';
import {
  cancelOnAbort,
  Job,
  JOB_CHECKS,
  type JobBody,
  jobOf,
  type JobOperation,
  type JobResult,
} from '../core/runtime/job.js';
import { type Operation, type Steps, waitOn } from '../core/runtime/operation.js';
import { trackPromiseOwners } from '../core/runtime/promise-owners.js';
import { mayPatchProcess } from '../core/runtime/quiet-rejections.js';
import { outsideJobs } from '../core/runtime/running.js';
import { Clock, FRAME_MS } from '../time/clock.js';
import { clockService, RealClock } from '../time/real-clock.js';
import { MAX_TIMEOUT } from '../time/timer.js';
import { checkOptions, checkPeriod } from '../util/check.js';
import { PythonEngineNames } from '../util/python-names.js';
import { WeakList } from '../util/weak-list.js';
import { type Async, createAsync } from './handler.js';
import { AT_CLOSE, ENVIRONMENT, IS_RUNNING, IS_WOKEN, JOBS, POOLS, TRACK, WATCH_ERRORS } from './hidden.js';
import { type EngineOptions, readEngineOptions } from './options.js';
import { meetOwner, type StartOptions, tieToOwner } from './owner.js';
import { EnginePools } from './pools.js';
import { Pump } from './pump.js';
import { type Toolkit, toolkitService } from './toolkit.js';

/** Those that are open, latest first. Other files ask open-engines.ts. */
export const engines: WeakList<Engine> = new WeakList();

/** Hears when `close()` has waited for all of `gracePeriod`. */
const graceOverChannel = channel('async-gui:engine:grace-over');

/**
 * Runs handlers on the GUI thread, owns their clock and pools, and keeps a toolkit's events flowing.
 * A new toolkit needs one override, `updateGui()`.
 */
export class Engine<App = unknown> extends PythonEngineNames<App, Operation<unknown>, Runner> {
  /** The toolkit's application object, for `updateGui()` to use. */
  mainApp: App | undefined;
  /** The hooks behind `event()`, `owner` and dialogs. A subclass sets those that its toolkit has. */
  readonly toolkit: Toolkit = {};
  /** Gets each failure that nobody waits for. `'exit'` prints it and ends the program. */
  onError: ((error: Error) => void) | 'exit';

  /**
   * Makes a handler from a generator function, or from a plain function, an async function or an async
   * generator. Each call of it starts a `Job` and returns that. It is also a decorator for methods.
   *
   * ```ts
   * const onScan = engine.async(function* (folder: string) {
   *   show(yield* new Task(listFiles, folder));
   * }, { overlap: 'restart' });
   * ```
   */
  readonly async: Async = createAsync(this, (gen, owner) => this.#prepare(gen, owner));

  /** @internal */
  readonly [ENVIRONMENT]: Environment & { services: Map<object, unknown> };
  /** @internal */
  readonly [POOLS]: EnginePools;
  readonly #clock: Clock;
  readonly #pump = new Pump(
    () => outsideJobs(() => this.update_gui()),
    (error) => this.report(error),
  );
  readonly #jobs = new Set<Fiber>();
  readonly #gracePeriod: number;
  readonly #alwaysPoll: boolean;
  readonly #atClose = new Set<() => void>();
  /** The first error that was reported while nothing watched for errors. */
  #unwatched: unknown[] = [];
  #watchError: ((error: unknown) => void) | undefined;
  #polled = true;
  #poolTimeout: number;
  #idleWaiters: (() => void)[] = [];
  #running: Promise<void> | undefined;
  #endRun: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  constructor(options: EngineOptions = {}) {
    super();
    const checked = readEngineOptions(new.target.name, options);
    const { poolTimeout = 20, onError = printError, gracePeriod = 5000 } = checked;
    this.#poolTimeout = poolTimeout;
    this.#gracePeriod = gracePeriod;
    this.#alwaysPoll = options.alwaysPoll ?? false;
    this.onError = onError;

    const report = (error: unknown): void => this.report(error);
    this[POOLS] = new EnginePools(checked, report);
    this.#clock = checked.clock === 'manual' ? new Clock() : new RealClock();
    this.#clock.report = report;
    if (checked.clock === 'manual') this.#atClose.add(trackPromiseOwners());
    const services = [
      clockService.providedBy(this.#clock),
      ...this[POOLS].services,
      toolkitService.providedBy(this),
    ];
    this[ENVIRONMENT] = { report, services: new Map(services) };
    engines.prepend(this);
    mayPatchProcess(true);
    this[POOLS].warmUp(false);
  }

  /** The longest time, in milliseconds, between two calls of `updateGui()`. */
  get poolTimeout(): number {
    return this.#poolTimeout;
  }

  set poolTimeout(ms: number) {
    checkPeriod(ms, 'poolTimeout');
    this.#poolTimeout = ms;
    this.#adjustPump();
  }

  /** The clock that this engine's jobs sleep on. */
  get clock(): Clock {
    return this.#clock;
  }

  /** True from the moment that `close()` or `quit()` is called. */
  get closed(): boolean {
    return this.#closing !== undefined;
  }

  /** Starts a job inside this call. `body` is anything that can be yielded, or a function to call. */
  start<T>(body: () => Steps<T>, options?: StartOptions): Job<T>;
  start<T>(body: JobOperation<T>, options?: StartOptions): Job<Job<T> & { then: never }>;
  start<const B extends JobBody>(body: B, options?: StartOptions): Job<JobResult<B>>;
  start(body: JobBody, options: StartOptions = {}): Job {
    return this.#launch('engine.start()', body, options, (run) => run());
  }

  /** Like `start`, but the job stays `created` until the next frame. */
  startSoon<T>(body: () => Steps<T>, options?: StartOptions): Job<T>;
  startSoon<T>(body: JobOperation<T>, options?: StartOptions): Job<Job<T> & { then: never }>;
  startSoon<const B extends JobBody>(body: B, options?: StartOptions): Job<JobResult<B>>;
  startSoon(body: JobBody, options: StartOptions = {}): Job {
    return this.#launch('engine.startSoon()', body, options, (run, job) =>
      job.fiber.onEnd(this.clock.scheduleOnce(run).cancel),
    );
  }

  /** Makes the runner for each job of this engine. Override it to wrap them all. */
  createRunner(gen: Operation<unknown>): Runner {
    return new Runner(this, gen);
  }

  /**
   * Lets the toolkit handle the events that are waiting, without blocking. The engine calls it at least every
   * `poolTimeout` while `run()` or a job is active, and never from inside itself.
   */
  updateGui(): void {}

  /** Keeps the GUI alive until the last window closes or `quit()` is called. By then the engine is closed. */
  run(): Promise<void> {
    if (this.#running) return this.#running;
    if (this.closed) return Promise.reject(closedError('run()'));
    this.#running = new Promise<void>((resolve) => (this.#endRun = resolve)).then(() => this.#closing);
    this.#adjustPump();
    this.#pump.wake();
    this[POOLS].warmUp(true);
    return this.#running;
  }

  /** Ends `run()` and closes the engine. */
  quit(): void {
    void this.close();
  }

  /** Resolves once no job is active, and the failures of those that ended have been reported. */
  async idle(): Promise<void> {
    do {
      if (this.#jobs.size > 0) await new Promise<void>((resolve) => this.#idleWaiters.push(resolve));
      await new Promise((resolve) => setImmediate(resolve));
    } while (this.#jobs.size > 0);
  }

  /**
   * Cancels all jobs inside this call. Then it waits for their clean-up and for running tasks, for `gracePeriod`
   * at most, and ends the workers. A manual clock runs on by itself meanwhile, so that clean-up that sleeps can end.
   * A program need not call it in order to exit.
   */
  close(): Promise<void> {
    if (!this.#closing) {
      // The rest waits for a microtask, so it never runs under a toolkit's callback.
      this.#closing = Promise.resolve().then(() => this.#finishClosing());
      Fiber.cancel(this.#jobs);
      this.#endRun?.();
    }
    return this.#closing;
  }

  /** The same as `close()`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Set it to false in a subclass that calls `wake()` whenever its toolkit has work. Default: true. */
  protected get polled(): boolean {
    return this.#polled;
  }

  protected set polled(polled: boolean) {
    this.#polled = polled;
    this.#adjustPump();
  }

  /** Asks for a call of `updateGui()` soon, without waiting for `poolTimeout`. */
  protected wake(): void {
    this.#pump.wake();
  }

  /** Closes the toolkit's windows and frees it. The engine calls it once, when its jobs have ended. */
  protected closeGui(): void {}

  /** Hands an error to `onError`. It never throws, so it is safe in a native callback. */
  protected report(thrown: unknown): void {
    const { onError } = this;
    if (this.#watchError) {
      this.#watchError(thrown);
      // The watcher takes the place of printing, and of an exit that would end the test runner.
      if (onError === printError || onError === 'exit') return;
    } else if (this.#unwatched.length === 0) this.#unwatched.push(thrown);
    if (onError !== 'exit') return outsideJobs(() => reportTo((error) => onError.call(this, error), thrown));
    printError(thrown);
    void this.close().then(() => process.exit(1));
    process.exitCode = 1;
  }

  /** @internal Those that have no parent. */
  get [JOBS](): ReadonlySet<Fiber> {
    return this.#jobs;
  }

  /** @internal Whether `run()` has been called, so that a window may be waiting for its events. */
  get [IS_RUNNING](): boolean {
    return this.#running !== undefined && !this.closed;
  }

  /** @internal Whether `wake()` has been called since the last pass began, as it is when that pass left events. */
  get [IS_WOKEN](): boolean {
    return this.#pump.isWoken;
  }

  /** @internal Calls `undo` just before the toolkit is closed, unless the returned function is called first. */
  [AT_CLOSE](undo: () => void): () => void {
    this.#atClose.add(undo);
    return () => this.#atClose.delete(undo);
  }

  /** @internal For a test's driver. `watcher` gets each error that is reported, and the first of the earlier ones. */
  [WATCH_ERRORS](watcher: (error: unknown) => void): void {
    this.#watchError = watcher;
    for (const error of this.#unwatched.splice(0)) watcher(error);
  }

  /** @internal */
  [TRACK]({ fiber }: Job): void {
    if (this.closed) throw closedError('a handler or a job');
    if (fiber.ended) return;
    this.#jobs.add(fiber);
    this.#adjustPump();
    fiber.onEnd(() => {
      this.#jobs.delete(fiber);
      if (this.#jobs.size > 0) return;
      this.#adjustPump();
      for (const resolve of this.#idleWaiters.splice(0)) resolve();
    });
  }

  #launch(
    name: string,
    body: JobBody,
    options: StartOptions,
    when: (run: () => void, job: Job) => void,
  ): Job {
    checkOptions(name, options, { owner: () => {}, ...JOB_CHECKS });
    const isUnclaimed = body instanceof Job && body.unclaimed;
    const origin = isUnclaimed ? body.fiber.origin : originOf(body);
    const runner = this.#prepare(isUnclaimed ? body : toGenerator(body), options.owner);
    runner.job.fiber.origin = options.name ?? origin;
    const job = cancelOnAbort(runner.job, options.signal);
    if (!job.fiber.ended) when(() => runner.run(), job);
    return job;
  }

  #prepare(gen: Generator | Job, owner: unknown): Runner {
    if (this.closed) throw closedError('a handler or a job');
    if (owner !== undefined) meetOwner(this.toolkit, owner);
    // A job that was made beforehand has its generator, which createRunner() could not wrap.
    const runner = gen instanceof Job ? new Runner(this, gen) : this.create_runner(gen);
    if (owner !== undefined) tieToOwner(this.toolkit, owner, runner.job);
    return runner;
  }

  #adjustPump(): void {
    const hasGui =
      this.updateGui !== Engine.prototype.updateGui || this.update_gui !== Engine.prototype.update_gui;
    const active = this.#running !== undefined || (hasGui && this.#jobs.size > 0);
    this.#pump.poll(
      active ? (hasGui && (this.#polled || this.#alwaysPoll) ? this.#poolTimeout : Infinity) : undefined,
    );
  }

  async #finishClosing(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const graceOver = new Promise(
      (resolve) => (timer = setTimeout(resolve, Math.min(this.#gracePeriod, MAX_TIMEOUT))),
    );
    void graceOver.then(() => graceOverChannel.publish({ engine: this }));
    const clock = this.#clock;
    const runOn = (): void => {
      if (clock.nextStop(FRAME_MS) < Infinity) clock.tickTo(clock.nextStop(FRAME_MS));
    };
    const ticker = clock instanceof RealClock ? undefined : setInterval(runOn);
    await Promise.race([this.idle(), graceOver]);
    if (this.#jobs.size > 0) {
      this.report(
        new EngineClosedError(
          `The clean-up of ${this.#jobs.size} job(s) was cut short when the engine closed. Raise gracePeriod to give it longer.`,
        ),
      );
      Fiber.cutShort(this.#jobs);
      await this.idle();
    }
    this.#pump.stop();
    clearInterval(ticker);
    if (clock instanceof RealClock) clock.stop();
    try {
      for (const undo of this.#atClose) undo();
      this.closeGui();
    } catch (error) {
      this.report(error);
    }
    engines.delete(this);
    await this[POOLS].close(graceOver);
    clearTimeout(timer);
    mayPatchProcess(engines.toArray().length > 0);
  }
}

// Here because its type and Engine's name each other.
/**
 * Runs one generator as a job of an engine. To wrap every handler, override `engine.createRunner()` and give
 * a runner a generator of your own.
 */
export class Runner<T = unknown> {
  /** The engine whose clock and pools the job uses. */
  readonly engine: Engine;
  /** The job. It is `created` until `run()`. */
  readonly job: Job<T>;

  constructor(engine: Engine, gen: Operation<T>) {
    this.engine = engine;
    this.job = jobOf(claim(gen) ?? new Fiber(waitOn(gen), ANONYMOUS)) as Job<T>;
    engine[TRACK](this.job);
  }

  /** Starts the job inside this call, and gives it. It does not wait for the end. */
  run(): Job<T> {
    return this.job.startIn(this.engine[ENVIRONMENT]);
  }
}

function closedError(what: string): EngineClosedError {
  return new EngineClosedError(
    `Cannot start ${what}: the engine is closed. Make a new engine, or close it later.`,
  );
}
