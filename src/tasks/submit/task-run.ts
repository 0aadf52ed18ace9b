import type { AsyncResource } from 'node:async_hooks';
import type { Environment } from '../../core/runtime/environment.js';
import type { Fiber } from '../../core/runtime/fiber.js';
import { jobOf } from '../../core/runtime/job.js';
import { currentMark } from '../../core/runtime/promise-owners.js';
import { running } from '../../core/runtime/running.js';
import type { StreamSink } from '../../core/streams/stream-sink.js';
import { captureContext } from '../../platform/async-context.js';
import { keepLayout } from '../../platform/keep-layout.js';
import type { Trace } from '../../platform/stack-traces.js';
import { clockService } from '../../time/real-clock.js';
import { type RemoteWork, remoteWorkOf } from '../../time/remote-work.js';
import { hasTimeOr } from '../../time/slices.js';
import { InvalidArgumentError, toError } from '../../util/errors.js';
import { type Link, unlink, type WaitList } from '../../util/wait-list.js';
import { blocksOf, refuseMoved } from '../codec/transfer.js';
import { areTasksObserved, TaskPublisher } from '../common/channels.js';
import { labelOf, nameOfTask } from '../common/errors.js';
import { findRemotes } from '../context/remote.js';
import { Coalescer } from '../executors/coalescer.js';
import type { Executor, Group, Run, RunOptions, Work } from '../executors/executor.js';
import { TaskExchange } from '../executors/task-exchange.js';
import { TimeLimit } from '../executors/time-limit.js';
import { appendSite } from './call-site.js';
import { type OpenWork, openWorkOf } from './open-work.js';

/** A task, as far as running it goes. */
export interface Submittable {
  readonly fn: (...args: never) => unknown;
  readonly site: Trace;
  readonly options: RunOptions & { readonly executor?: Executor };
  peekArgs(): readonly unknown[];
  executorIn(environment: Environment): Executor;
}

/** Where the runs of tasks end up. */
export interface Receiver<T> {
  onValue(value: T, run: TaskRun): void;
  onError(error: Error, run: TaskRun): void;
  readonly group?: Group;
  /** If this is set, the runs are in it until they end. */
  readonly runs?: WaitList<TaskRun>;
  /** Where the task's values go, if it runs as a stream. */
  readonly sink?: StreamSink<unknown>;
  /** Gets what a stream's generator has returned, or why that cannot cross. */
  readonly onReturn?: (failed: boolean, value: unknown) => void;
}

/** What the job that waits for a task gets thrown. */
export function failureOf({ fn, site }: Submittable, thrown: unknown): Error {
  return appendSite(toError(thrown, `The task ${labelOf(fn)}`), site);
}

/** Runs a task once. It calls `onValue` or `onError` once, unless the returned function is called first. */
export function submit<T>(task: Submittable, environment: Environment, receiver: Receiver<T>): () => void {
  const run = new TaskRun(task, environment, receiver, task.executorIn(environment));
  run.start();
  return () => run.cancel();
}

const NO_ARGS: readonly unknown[] = [];

/** One run of a task, from its submission until it has settled or been cancelled. Every task goes this way. */
export class TaskRun implements Run, Work, OpenWork, RemoteWork {
  readonly task: Submittable;
  /** The task's place in its `MultiTask`. */
  index = 0;
  args: readonly unknown[] = NO_ARGS;
  readonly executor: Executor;
  readonly fiber: Fiber | undefined;
  readonly mark: number = currentMark();
  readonly timeLimit: TimeLimit | undefined;
  exchange: TaskExchange | undefined;
  publisher: TaskPublisher | undefined;
  remote: RemoteWork | undefined;
  readonly #environment: Environment;
  readonly #receiver: Receiver<unknown>;
  /** The async context of the job that runs the task. It is set if there is an `onProgress` to call in it. */
  readonly #context: AsyncResource | undefined;
  #progress: Coalescer<unknown> | undefined;
  #isOpen = true;
  /** Its places in the engine's list of open work, and in its receiver's. */
  #link: Link<OpenWork> | undefined;
  #receiverLink: Link<TaskRun> | undefined;
  /** What the executor's `submit` has returned. */
  #stop: unknown;

  constructor(task: Submittable, environment: Environment, receiver: Receiver<unknown>, executor: Executor) {
    const { timeout, onProgress } = task.options;
    const { group } = receiver;
    this.task = task;
    this.executor = executor;
    this.fiber = group ? group.fiber : running.fiber;
    this.#environment = environment;
    this.#receiver = receiver;
    if (timeout !== undefined) this.timeLimit = new TimeLimit(timeout, clockService.of(environment), this);
    if (onProgress) this.#context = group?.context ?? captureContext();
  }

  get label(): string {
    return labelOf(this.task.fn);
  }

  get fn(): Work['fn'] {
    return this.task.fn as Work['fn'];
  }

  get options(): RunOptions {
    return this.task.options;
  }

  get group(): Group | undefined {
    return this.#receiver.group;
  }

  get run(): Run {
    return this;
  }

  /** Hands the task to its executor, which may settle it before this returns. */
  start(): void {
    const { task, executor, fiber } = this;
    const { options } = task;
    const { group, runs, sink, onReturn } = this.#receiver;
    const environment = this.#environment;
    this.args = task.peekArgs();
    const remotes = findRemotes(this.args);
    if (sink || remotes.length > 0)
      this.exchange = new TaskExchange({ label: this.label, environment, remotes, sink, onReturn });
    if (areTasksObserved())
      this.publisher = new TaskPublisher({ name: nameOfTask(task.fn), job: fiber && jobOf(fiber.main) });
    this.#link = openWorkOf(environment)?.insert(this);
    this.#receiverLink = runs?.insert(this);
    try {
      if (sink && !executor.takesMessages)
        throw new InvalidArgumentError(
          'task.stream() does not work on a custom executor. Leave out the option "executor", or use a DedicatedWorker.',
        );
      if (options.transfer) refuseMoved(blocksOf(options.transfer));
      if (sink && executor.isPool) sink.mayDeliver = hasTimeOr;
      if (!executor.takesMessages) this.timeLimit?.enter('run');
      this.#stop = executor.submit(executor.isPool ? this : this.#toPlainWork());
    } catch (error) {
      this.reject(error);
    }
    // An executor whose `submit` is an async function fails by rejecting.
    if (this.#stop instanceof Promise) this.#stop.catch(this.reject.bind(this));
    // A `MultiTask` stands for all of its tasks there.
    if (this.remote && fiber && !group && this.#isOpen) remoteWorkOf(fiber).add(this);
  }

  resolve(value: unknown): void {
    this.#settle(false, value);
  }

  reject(error: unknown): void {
    this.#settle(true, error);
  }

  progress(value: unknown, isLast = false): void {
    if (!this.#isOpen) return;
    if (isLast && !this.#progress) return this.#tellProgress(value);
    this.#progress ??= new Coalescer(clockService.of(this.#environment), (last) => this.#tellProgress(last));
    this.#progress.push(value);
  }

  catchUp(then: () => void): void {
    if (this.remote) this.remote.catchUp(then);
    else then();
  }

  cancel(): void {
    this.#end('cancelled');
  }

  /** Cancels the task, and fails it with this error. */
  abort(thrown: unknown): void {
    if (this.#end('failed')) this.#receiver.onError(failureOf(this.task, thrown), this);
  }

  /** Any executor but a pool may take its `Work` apart. */
  #toPlainWork(): Work {
    const { fn, args, group, options, run } = this;
    return {
      fn,
      args,
      resolve: this.resolve.bind(this),
      reject: this.reject.bind(this),
      group,
      options,
      run,
    };
  }

  #tellProgress(value: unknown): void {
    const { options } = this.task;
    try {
      this.#context!.runInAsyncScope(options.onProgress!, options, value);
    } catch (error) {
      if (this.#isOpen) this.abort(error);
      else this.#environment.report(error);
    }
  }

  /** Takes the outcome. The last progress is delivered first, and that may still abort the task. */
  #settle(failed: boolean, outcome: unknown): void {
    this.#stop = undefined;
    this.timeLimit?.end();
    if (this.#isOpen && this.#progress) this.#progress.flush(this.#finish.bind(this, failed, outcome));
    else this.#finish(failed, outcome);
  }

  #finish(failed: boolean, outcome: unknown): void {
    if (failed) this.abort(outcome);
    else if (this.#end('finished')) this.#receiver.onValue(outcome, this);
  }

  /** Ends the run. Returns false if it had ended already. */
  #end(state: 'finished' | 'failed' | 'cancelled'): boolean {
    if (!this.#isOpen) return false;
    const { counts } = this.executor;
    const stop = this.#stop;
    this.#isOpen = false;
    if (this.#link) unlink(this.#link);
    if (this.#receiverLink) unlink(this.#receiverLink);
    if (this.remote && this.fiber && !this.#receiver.group) remoteWorkOf(this.fiber).delete(this);
    if (counts && state === 'finished') counts.done++;
    if (counts && state === 'failed') counts.failed++;
    // The task is cancelled before its requests are, so that it knows why they are being turned down.
    if (typeof stop === 'function') stop();
    this.timeLimit?.end();
    this.#progress?.drop();
    this.exchange?.end();
    this.publisher?.end(state);
    return true;
  }
}

keepLayout(new TaskRun({ options: {} } as Submittable, undefined!, {} as Receiver<unknown>, undefined!));
