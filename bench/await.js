// Prints the nanoseconds of one await, in a program that has run no job, a generator, or an async function.
import { sleep, start } from 'async-gui';
import { median } from './support/rounds.js';

const COUNT = 200_000;
const BODIES = { generator: sleep(1), async: async () => {} };

async function nothing() {}

const body = BODIES[process.argv[2]];
if (body) await start(body);
const times = [];
for (let round = 0; round < 15; round++) {
  const began = performance.now();
  for (let i = 0; i < COUNT; i++) await nothing();
  times.push(((performance.now() - began) * 1e6) / COUNT);
}
console.log(median(times));
