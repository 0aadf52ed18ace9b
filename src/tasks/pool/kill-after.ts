import { callLater } from '../../core/runtime/event-sources.js';
import { AFTER_PAUSE_MS, pauseMark } from '../../platform/breakpoints.js';
import { MAX_TIMEOUT } from '../../time/real-clock.js';
import { WorkerCrashError } from '../common/errors.js';

/** A worker that has yet to get to the task has this long to show that it is only slow. */
const BENEFIT_OF_DOUBT_MS = 1000;

/** A cancelled task that may not have stopped. */
interface Straggler {
  readonly label: string | undefined;
  readonly killAfter: number | undefined;
  /** Whether the worker has gone past the task. For a task that waited for a worker to start, whether it has. */
  isOver(): boolean;
  /** Whether the worker runs the task or loads its module, and will begin no other. */
  isAtIt(): boolean;
  /** Whether no other task can be what holds the worker up. */
  isNext(): boolean;
}

/** Kills the worker of a cancelled task that is not over when the task's `killAfter` has passed. */
export function killIfStuck(worker: { kill(reason: () => Error): void }, task: Straggler): void {
  const { label, killAfter = Infinity } = task;
  if (killAfter > MAX_TIMEOUT) return;
  const reason = (): Error =>
    new WorkerCrashError(
      `The worker was killed to stop the task ${label}, which was still running when its killAfter time ran out.`,
    );
  let mark = pauseMark();
  const check = (doubted: boolean): void => {
    if (task.isOver()) return;
    const before = mark;
    mark = pauseMark();
    // Time at a breakpoint does not count, so the wait starts again.
    if (mark !== before) return callLater(() => check(doubted), Math.max(killAfter, AFTER_PAUSE_MS));
    if (task.isAtIt() || (doubted && task.isNext())) worker.kill(reason);
    else callLater(() => check(true), BENEFIT_OF_DOUBT_MS);
  };
  callLater(() => check(false), killAfter);
}
