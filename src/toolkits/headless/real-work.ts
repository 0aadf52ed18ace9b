// Whether jobs have something under way that will end by itself, in real time.
//
// The question is asked after each step of the clock. A walk over all jobs each time would take time in the square of
// their number. So a fiber that has been found to wait for nothing real is not looked at again until it begins another
// wait, or the async code behind its promise does.
import { performance } from 'node:perf_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Wait } from '../../core/runtime/action.js';
import { type Fiber, waitWatchers } from '../../core/runtime/fiber.js';
import { Job } from '../../core/runtime/job.js';
import { awaitedBy, awaitedFor, ownerOf } from '../../core/runtime/promise-owners.js';
import { running } from '../../core/runtime/running.js';
import { formatJobTree, rootsOf } from '../../debug/job-tree.js';
import type { Engine } from '../../engine/engine.js';
import { ENVIRONMENT, JOBS } from '../../engine/hidden.js';
import { localExecutor } from '../../tasks/executors/local-executor.js';
import { MultiTask } from '../../tasks/multi-task.js';
import { openWorkOf } from '../../tasks/submit/open-work.js';
import { Task } from '../../tasks/task.js';
import { hasChores } from '../../time/slices.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { warn } from '../../util/warn.js';

/** Below the time that test runners allow, so that the hint comes before their timeout. */
const HINT_MS = 3000;

/** Follows the jobs of an engine, until `stop()`. */
export class RealWork {
  readonly #engine: Engine;
  readonly #user: string;
  /** The fibers that may be waiting for something real. */
  readonly #suspects: Set<Fiber>;
  /** For each fiber, those that were cleared because of what its async code was awaiting. */
  readonly #dependents = new WeakMap<Fiber, Fiber[]>();
  /** The jobs of other engines, or of none, that one look has come across. Their changes are not followed. */
  readonly #strangers = new Set<Fiber>();

  /** `user` is the method that waits. */
  constructor(engine: Engine, user: string) {
    this.#engine = engine;
    this.#user = user;
    this.#suspects = new Set(rootsOf(engine));
    for (const { children } of this.#suspects) for (const child of children) this.#suspects.add(child);
    waitWatchers.add(this.#suspect);
  }

  /** Resolves when no job of the engine can go on, but for time or the test. */
  async finish(): Promise<void> {
    const engine = this.#engine;
    let hintAt = performance.now() + HINT_MS;
    for (let turns = -1; !engine.closed;) {
      const hasMoved = turns !== running.turns;
      const hasWorkers = !hasMoved && this.#hasWorkers();
      if (!hasMoved && !hasWorkers && !hasChores() && !this.#waitsOnThisThread()) return;
      if (hasMoved || hasWorkers) hintAt = Math.max(hintAt, performance.now() + HINT_MS);
      else if (performance.now() > hintAt) {
        hintAt = Infinity;
        warn(
          'ASYNC_GUI_SLOW_PROMISE',
          `${this.#user} has been waiting for a promise for ${HINT_MS / 1000} s. The clock stands still meanwhile. If that promise cannot settle until the test goes on or the clock moves, use advance() instead.`,
          formatJobTree(engine),
        );
      }
      turns = running.turns;
      if (!hasMoved) await setTimeout(1);
      await setImmediate();
    }
  }

  stop(): void {
    waitWatchers.delete(this.#suspect);
  }

  readonly #suspect = (fiber: Fiber): void => {
    if (this.#isOwn(fiber)) this.#suspects.add(fiber);
    for (const dependent of this.#dependents.get(fiber) ?? []) this.#suspects.add(dependent);
    this.#dependents.delete(fiber);
  };

  #isOwn(fiber: Fiber): boolean {
    return fiber.environment === this.#engine[ENVIRONMENT] || this.#engine[JOBS].has(fiber);
  }

  #hasWorkers(): boolean {
    for (const { executor } of openWorkOf(this.#engine[ENVIRONMENT])!) if (executor.isWorking) return true;
    return false;
  }

  #waitsOnThisThread(): boolean {
    for (const { executor, fiber, mark, exchange } of openWorkOf(this.#engine[ENVIRONMENT])!) {
      if (executor.isWorking !== undefined || exchange?.requests.length) continue;
      // The function of a GTask is called by its job, unless that goes on beside it to read its stream.
      const isJobsOwn = executor === localExecutor && !exchange?.streams;
      this.#strangers.clear();
      if (!isJobsOwn || this.#isAwaitingReal(awaitedBy(fiber, mark))) return true;
    }
    for (const fiber of this.#suspects) {
      this.#strangers.clear();
      if (fiber.wait && this.#isReal(fiber.wait)) return true;
      if (this.#strangers.size > 0) continue;
      this.#suspects.delete(fiber);
      const owner = ownerOf(fiber.wait?.target);
      // The clean-up of a cancelled job also waits for the async code of that job.
      for (const source of [owner, owner?.origin === 'defer' ? owner.parent : undefined])
        if (source) getOrAdd(this.#dependents, source, () => []).push(fiber);
    }
    return false;
  }

  #isReal({ label, target }: Wait, isStranger = false): boolean {
    if (target instanceof Job) return this.#isBusyStranger(target.fiber);
    if (label === 'promise') return this.#isAwaitingReal(awaitedFor(target));
    // A job with no engine, or with another, has another clock and other pools.
    return (
      isStranger && (typeof target === 'number' || target instanceof Task || target instanceof MultiTask)
    );
  }

  /** An async function that awaits a job or a stream waits for whatever that does. */
  #isAwaitingReal(waits: Wait[]): boolean {
    return waits.length === 0 || waits.some((wait) => this.#isReal(wait));
  }

  #isBusyStranger(fiber: Fiber): boolean {
    if (this.#isOwn(fiber) || this.#strangers.has(fiber)) return false;
    this.#strangers.add(fiber);
    if (fiber.wait && this.#isReal(fiber.wait, true)) return true;
    return [...fiber.children].some((child) => this.#isBusyStranger(child));
  }
}
