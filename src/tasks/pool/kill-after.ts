import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { WorkerCrashError } from '../common/errors.js';
import type { PoolWorker } from './pool-worker.js';
import type { Span } from './submission.js';

/** A worker that has yet to get to the task has this long to show that it is only slow. */
const BENEFIT_OF_DOUBT_MS = 1000;

export interface Progress {
  /** Whether the worker has answered, or has started if that is what the task waited for. */
  isOver(): boolean;
  /** Whether it runs the task, or loads its module. */
  isAtIt(): boolean;
  /** Whether no other task can be what holds it up. */
  readonly isExclusive: boolean;
}

/** Kills the worker of a cancelled task that is not over when the task's `killAfter` has passed. */
export function killIfStuck(worker: PoolWorker, { order, reference }: Span, progress: Progress): void {
  const killAfter = order.series.talk?.options.killAfter ?? Infinity;
  if (killAfter > MAX_TIMEOUT) return;
  const reason = (): Error =>
    new WorkerCrashError(
      `The worker was killed to stop the task ${reference?.label}, as its killAfter says.`,
    );
  const check = (doubted: boolean): void => {
    if (progress.isOver()) return;
    if (progress.isAtIt() || (doubted && progress.isExclusive)) worker.kill(reason);
    else setTimeout(check, BENEFIT_OF_DOUBT_MS, true).unref();
  };
  setTimeout(check, killAfter, false).unref();
}
