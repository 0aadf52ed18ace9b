import type { Environment } from '../../core/runtime/environment.js';
import type { Fiber } from '../../core/runtime/fiber.js';
import type { WaitList } from '../../util/wait-list.js';
import type { Executor } from '../executors/executor.js';
import type { TaskExchange } from '../executors/task-exchange.js';

/** A task that has been submitted and has yet to settle. */
export interface OpenWork {
  readonly executor: Executor;
  readonly fiber: Fiber | undefined;
  /** The value of the promise counter when this task was submitted. A wait with a higher one began after that. */
  readonly mark: number;
  readonly exchange: TaskExchange | undefined;
}

/** The key of an engine's list among its services. Jobs with no engine keep none, so that they can be collected. */
export const OPEN_WORK: object = {};

export function openWorkOf(environment: Environment): WaitList<OpenWork> | undefined {
  return environment.services.get(OPEN_WORK) as WaitList<OpenWork> | undefined;
}
