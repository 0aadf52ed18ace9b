import { Piscina } from 'piscina';
import { fromRun } from './promises.js';

export function open(options) {
  const pool = new Piscina({
    filename: new URL(options.file ?? '../work.js', import.meta.url).href,
    minThreads: options.workers,
    maxThreads: options.workers,
    idleTimeout: 60_000,
    recordTiming: false,
  });
  return {
    ...fromRun((name, input) => pool.run(input, { name }), options),
    pool,
    async bounce(buffer, count) {
      for (let i = 0; i < count; i++)
        buffer = await pool.run(buffer, { name: 'bounce', transferList: [buffer] });
      return buffer;
    },
  };
}
