import type { Environment } from '../../core/environment.js';
import { InvalidArgumentError, toError } from '../../core/errors.js';
import type { StreamSink } from '../../core/stream-sink.js';
import { appendSite } from './call-site.js';
import { blocksOf, refuseMoved } from '../wire/codec/transfer.js';
import { labelOf } from '../common/errors.js';
import type { Group, Work } from '../executors/executor.js';
import { hasTimeOr } from '../common/slices.js';
import { findRemotes } from '../context/remote.js';
import { Talk } from '../executors/task-run.js';
import type { Task } from '../task.js';

/** Where one run of a task ends up. */
export interface Receiver<T> {
  readonly onValue: (value: T) => void;
  readonly onError: (error: Error) => void;
  readonly group?: Group;
  /** Set to run it as a stream. */
  readonly sink?: StreamSink<unknown>;
}

/** What the job that waits for a task gets thrown. */
export function failureOf({ fn, site }: Pick<Task, 'fn' | 'site'>, thrown: unknown): Error {
  return appendSite(toError(thrown, `The task ${labelOf(fn)}`), site);
}

/** Runs a task once. It calls `onValue` or `onError` once, unless the returned function is called first. */
export function submit<T>(
  task: Task<T>,
  environment: Environment,
  { onValue, onError, group, sink }: Receiver<T>,
): () => void {
  const { fn, options } = task;
  const args = task.peekArgs();
  const executor = task.executorIn(environment);
  let open = true;
  let stopWork: unknown;

  const fail = (thrown: unknown): void => onError(failureOf(task, thrown));
  /** Says whether the run was still open. */
  const cancel = (): boolean => {
    if (!open) return false;
    open = false;
    // First, so that the task knows why its requests are being turned down.
    if (typeof stopWork === 'function') stopWork();
    talk?.end();
    return true;
  };
  const settle =
    (deliver: (outcome: never) => void) =>
    (outcome: unknown): void => {
      stopWork = undefined;
      if (open) talk?.flush();
      if (cancel()) deliver(outcome as never);
    };

  const remotes = findRemotes(args);
  const talks =
    sink ||
    remotes.length > 0 ||
    options.onProgress ||
    options.transfer ||
    (options.timeout ?? options.killAfter) !== undefined;
  const abort = (error: unknown): void => void (cancel() && fail(error));
  const talk = talks
    ? new Talk({ label: labelOf(fn), options, environment, remotes, sink, abort })
    : undefined;
  const reject = settle(fail);
  try {
    if (sink && !executor.talks)
      throw new InvalidArgumentError("task.stream() works only on the library's own executors.");
    if (options.transfer) refuseMoved(blocksOf(options.transfer));
    if (sink && executor.submitSeries) sink.mayDeliver = hasTimeOr;
    if (!executor.talks) talk?.timeLimit?.enter('run');
    stopWork = executor.submit({ fn: fn as Work['fn'], args, resolve: settle(onValue), reject, group, talk });
  } catch (error) {
    reject(error);
  }
  if (stopWork instanceof Promise) stopWork.catch(reject); // an executor written as an async function
  return cancel;
}
