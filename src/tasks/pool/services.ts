import { printError, Service } from '../../core/environment.js';
import type { Executor } from '../executors/executor.js';
import { Pool } from './pool.js';
import { startProcess } from '../wire/process-transport.js';
import { startThread } from '../wire/thread-transport.js';

/** Where a job's `Task`s run. */
export const threadService: Service<Executor> = new Service<Executor>(
  () => new Pool(startThread, { report: printError }),
);

/** Where a job's `ProcessTask`s run. */
export const processService: Service<Executor> = new Service<Executor>(
  () => new Pool(startProcess, { report: printError }),
);
