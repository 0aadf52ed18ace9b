import { join } from 'node:path';
import { FixedClusterPool, FixedThreadPool } from 'poolifier';
import { fromRun } from './promises.js';

export function open(options) {
  const Pool = options.processes ? FixedClusterPool : FixedThreadPool;
  const pool = new Pool(options.workers, join(import.meta.dirname, 'poolifier-worker.cjs'));
  return fromRun((name, input) => pool.execute(input, name), options);
}
