import { join } from 'node:path';
import workerpool from 'workerpool';
import { fromRun } from './promises.js';

export function open(options) {
  const pool = workerpool.pool(join(import.meta.dirname, 'workerpool-worker.js'), {
    workerType: options.processes ? 'process' : 'thread',
    minWorkers: 'max',
    maxWorkers: options.workers,
  });
  return fromRun((name, input) => pool.exec(name, [input]), options);
}
