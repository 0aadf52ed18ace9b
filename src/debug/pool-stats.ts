import type { Environment } from '../core/runtime/environment.js';
import type { Engine } from '../engine/engine.js';
import { ENVIRONMENT } from '../engine/hidden.js';
import type { Executor } from '../tasks/executors/executor.js';
import type { WorkerStats } from '../tasks/pool/activity.js';
import { Pool } from '../tasks/pool/pool.js';
import { processService, threadService } from '../tasks/pool/services.js';
import { openWorkOf } from '../tasks/submit/open-work.js';
import { checkEngine } from './job-tree.js';

/** What one pool is doing, and has done. */
export interface PoolStats {
  /** Its workers, oldest first. */
  readonly workers: readonly WorkerStats[];
  /** How many tasks have yet to begin. Those that a generator has yet to give a `MultiTask` are not counted. */
  readonly waiting: number;
  /** How many have given a result. */
  readonly done: number;
  /** How many have thrown, timed out or lost their worker. A cancelled task is neither done nor failed. */
  readonly failed: number;
}

/**
 * What an engine's two pools are doing at this moment.
 *
 * ```ts
 * console.table(poolStats(engine).threads.workers);
 * ```
 */
export function poolStats(engine: Engine): { readonly threads: PoolStats; readonly processes: PoolStats } {
  checkEngine(engine, 'poolStats()');
  const environment = engine[ENVIRONMENT];
  return {
    threads: statsOf(threadService.of(environment), environment),
    processes: statsOf(processService.of(environment), environment),
  };
}

function statsOf(executor: Executor, environment: Environment): PoolStats {
  if (executor instanceof Pool) return { ...executor.activity, ...executor.counts };
  const open = [...openWorkOf(environment)!].filter((work) => work.executor === executor);
  return { workers: [], waiting: open.length, ...executor.counts! };
}
