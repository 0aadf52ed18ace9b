// Whether jobs have something under way that will end by itself, in real time.
import { performance } from 'node:perf_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Wait } from '../../core/runtime/action.js';
import type { Environment } from '../../core/runtime/environment.js';
import type { Fiber } from '../../core/runtime/fiber.js';
import { Job } from '../../core/runtime/job.js';
import { awaitedBy, awaitedFor } from '../../core/runtime/promise-owners.js';
import { running } from '../../core/runtime/running.js';
import { formatJobTree, rootsOf } from '../../debug/job-tree.js';
import type { Engine } from '../../engine/engine.js';
import { ENVIRONMENT } from '../../engine/hidden.js';
import { localExecutor } from '../../tasks/executors/local-executor.js';
import { MultiTask } from '../../tasks/multi-task.js';
import { openWorkOf } from '../../tasks/submit/open-work.js';
import { Task } from '../../tasks/task.js';
import { hasChores } from '../../time/slices.js';
import { warn } from '../../util/warn.js';

/** Below the time that test runners allow, so that the hint comes before their timeout. */
const HINT_MS = 3000;

/** Resolves when no job of the engine can go on, but for time or the test. `user` is the method that waits. */
export async function finishRealWork(engine: Engine, user: string): Promise<void> {
  const environment = engine[ENVIRONMENT];
  let hintAt = performance.now() + HINT_MS;
  for (let turns = -1; !engine.closed;) {
    const hasMoved = turns !== running.turns;
    const hasWorkers = !hasMoved && [...openWorkOf(environment)!].some(({ executor }) => executor.isWorking);
    if (!hasMoved && !hasWorkers && !hasChores() && !waitsOnThisThread(engine)) return;
    if (hasMoved || hasWorkers) hintAt = Math.max(hintAt, performance.now() + HINT_MS);
    else if (performance.now() > hintAt) {
      hintAt = Infinity;
      warn(
        'ASYNC_GUI_SLOW_PROMISE',
        `${user} has been waiting for a promise for ${HINT_MS / 1000} s. The clock stands still meanwhile. If that promise cannot settle until the test goes on or the clock moves, use advance() instead.`,
        formatJobTree(engine),
      );
    }
    turns = running.turns;
    if (!hasMoved) await setTimeout(1);
    await setImmediate();
  }
}

function waitsOnThisThread(engine: Engine): boolean {
  const environment = engine[ENVIRONMENT];
  const seen = new Set<Fiber>();
  const isBusy = (fiber: Fiber): boolean => {
    if (seen.has(fiber)) return false;
    seen.add(fiber);
    return (
      (fiber.wait !== undefined && isReal(fiber.wait, fiber.environment)) || [...fiber.children].some(isBusy)
    );
  };
  const isReal = ({ label, target }: Wait, of: Environment): boolean => {
    if (target instanceof Job) return isBusy(target.fiber);
    if (label === 'promise') return isAwaitingReal(awaitedFor(target));
    // A job with no engine, or with another, has another clock and other pools.
    return (
      of !== environment &&
      (typeof target === 'number' || target instanceof Task || target instanceof MultiTask)
    );
  };
  // An async function that awaits a job or a stream waits for whatever that does.
  const isAwaitingReal = (waits: Wait[]): boolean =>
    waits.length === 0 || waits.some((wait) => isReal(wait, environment));
  for (const { executor, fiber, mark, exchange } of openWorkOf(environment)!) {
    if (executor.isWorking !== undefined || exchange?.requests.length) continue;
    // The function of a GTask is called by its job, unless that goes on beside it to read its stream.
    const isJobsOwn = executor === localExecutor && !exchange?.streams;
    if (!isJobsOwn || isAwaitingReal(awaitedBy(fiber, mark))) return true;
  }
  return rootsOf(engine).some(isBusy);
}
