import Tinypool from 'tinypool';
import { fromRun } from './promises.js';

export function open(options) {
  const pool = new Tinypool({
    filename: new URL('../work.js', import.meta.url).href,
    runtime: options.processes ? 'child_process' : 'worker_threads',
    minThreads: options.workers,
    maxThreads: options.workers,
    idleTimeout: 60_000,
  });
  return fromRun((name, input) => pool.run(input, { name }), options);
}
