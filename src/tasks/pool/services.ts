import { printError, Service } from '../../core/runtime/environment.js';
import type { Executor } from '../executors/executor.js';
import { startProcess } from '../transport/process-transport.js';
import { startThread } from '../transport/thread-transport.js';
import { Pool } from './pool.js';

/** Where a job's `Task`s run. */
export const threadService: Service<Executor> = new Service<Executor>(
  () => new Pool(startThread, { report: printError }),
);

/** Where a job's `ProcessTask`s run. */
export const processService: Service<Executor> = new Service<Executor>(
  () => new Pool(startProcess, { report: printError }),
);
