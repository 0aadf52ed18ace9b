import type { Environment } from '../../core/runtime/environment.js';
import { jobOf } from '../../core/runtime/job.js';
import { currentMark } from '../../core/runtime/promise-owners.js';
import { running } from '../../core/runtime/running.js';
import type { StreamSink } from '../../core/streams/stream-sink.js';
import type { Trace } from '../../platform/stack-traces.js';
import { hasTimeOr } from '../../time/slices.js';
import { InvalidArgumentError, toError } from '../../util/errors.js';
import { blocksOf, refuseMoved } from '../codec/transfer.js';
import { areTasksObserved, TaskPublisher } from '../common/channels.js';
import { labelOf, nameOfTask } from '../common/errors.js';
import { findRemotes } from '../context/remote.js';
import type { Executor, Group, Work } from '../executors/executor.js';
import { type RunOptions, TaskRun } from '../executors/task-run.js';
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

/** Where one run of a task ends up. */
export interface Receiver<T> {
  readonly onValue: (value: T) => void;
  readonly onError: (error: Error) => void;
  /** @internal */
  readonly group?: Group;
  /** Where the task's values go, if it runs as a stream. */
  readonly sink?: StreamSink<unknown>;
  /** Gets what a stream's generator has returned, or why that cannot cross. */
  readonly onReturn?: (failed: boolean, value: unknown) => void;
}

/** What the job that waits for a task gets thrown. */
export function failureOf({ fn, site }: Submittable, thrown: unknown): Error {
  return appendSite(toError(thrown, `The task ${labelOf(fn)}`), site);
}

/** @internal Runs a task once. It calls `onValue` or `onError` once, unless the returned function is called first. */
export function submit<T>(
  task: Submittable,
  environment: Environment,
  { onValue, onError, group, sink, onReturn }: Receiver<T>,
  executor: Executor = task.executorIn(environment),
): () => void {
  const { fn, options } = task;
  const args = task.peekArgs();
  let open = true;
  let stopWork: unknown;

  const fiber = group ? group.fiber : running.fiber;
  const openWork = openWorkOf(environment);

  /** Ends the run. Returns false if it had ended already. */
  const end = (state: 'finished' | 'failed' | 'cancelled'): boolean => {
    if (!open) return false;
    open = false;
    openWork?.delete(entry);
    if (executor.counts && state !== 'cancelled') executor.counts[state === 'failed' ? 'failed' : 'done']++;
    // The task is cancelled before its requests are, so that it knows why they are being turned down.
    if (typeof stopWork === 'function') stopWork();
    run?.end();
    publisher?.end(state);
    return true;
  };
  const abort = (thrown: unknown): void => {
    if (end('failed')) onError(failureOf(task, thrown));
  };
  const settle =
    (finish: (outcome: never) => void) =>
    (outcome: unknown): void => {
      stopWork = undefined;
      if (open && run) run.flush(() => finish(outcome as never));
      else finish(outcome as never);
    };

  const remotes = findRemotes(args);
  const needsRun = sink || remotes.length > 0 || options.onProgress || options.timeout !== undefined;
  const run = needsRun
    ? new TaskRun({ label: labelOf(fn), options, environment, remotes, sink, onReturn, abort })
    : undefined;
  const publisher = areTasksObserved()
    ? new TaskPublisher({ name: nameOfTask(fn), job: fiber && jobOf(fiber.main) })
    : undefined;
  const entry: OpenWork = { executor, fiber, mark: currentMark(), run };
  openWork?.add(entry);
  const reject = settle(abort);
  try {
    if (sink && !executor.takesMessages)
      throw new InvalidArgumentError(
        'task.stream() does not work on a custom executor. Leave out the option "executor", or use a DedicatedWorker.',
      );
    if (options.transfer) refuseMoved(blocksOf(options.transfer));
    if (sink && executor.submitList) sink.mayDeliver = hasTimeOr;
    if (!executor.takesMessages) run?.timeLimit?.enter('run');
    const resolve = settle((value: T) => {
      if (end('finished')) onValue(value);
    });
    const work = { fn: fn as Work['fn'], args, resolve, reject, group, options, run, publisher };
    stopWork = executor.submit(work);
  } catch (error) {
    reject(error);
  }
  // An executor whose `submit` is an async function fails by rejecting.
  if (stopWork instanceof Promise) stopWork.catch(reject);
  return () => void end('cancelled');
}
