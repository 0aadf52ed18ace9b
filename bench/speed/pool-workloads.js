// What the pools are given. Each workload checks its results, and gives its figures.
import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { median } from '../support/rounds.js';
import { timed, watched } from './watch.js';
import * as work from './work.js';

const range = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

export async function openCold(contender, options) {
  const { open } = await import(`./contenders/${contender}.js`);
  return open({ workers: availableParallelism(), ...options });
}

/** Every worker has started and answered, and the pool has run 1,000 small tasks. */
export async function openWarm(contender, options) {
  const pool = await openCold(contender, options);
  const inputs = range(availableParallelism(), () => 30);
  for (let tries = 0; new Set(await pool.ordered('identify', inputs)).size < inputs.length; tries++)
    assert(tries < 200, 'Not all workers took part.');
  await pool.ordered('increment', range(1000));
  await setTimeout(50);
  return pool;
}

const INPUTS = {
  number: (i) => i,
  object: (id) => ({ id, name: 'row' }),
  date: (i) => new Date(i),
  buffer: (i) => Buffer.alloc(32, i),
  text: (i) => Buffer.alloc(20_000, String(i)).toString('latin1'),
  numbers: (i) => range(2500, (at) => i + at / 2),
};

export async function small(
  contender,
  { count, unordered, rehearsals = 0, fn = 'increment', input = 'number', ...options },
) {
  const pool = await openWarm(contender, options);
  const inputs = range(count, INPUTS[input]);
  for (let i = 0; i < rehearsals; i++) await pool.ordered(fn, inputs);
  const seen = new Uint8Array(count);
  globalThis.gc();
  const before = process.memoryUsage.rss();
  const { result, ms, stall } = await watched(() =>
    unordered ? pool.unordered(fn, inputs, (value) => void seen[value - 1]++) : pool.ordered(fn, inputs),
  );
  const bytes = (process.resourceUsage().maxRSS * 1024 - before) / count;
  if (unordered) assert(seen.every((times) => times === 1));
  else assert.deepEqual(result.map(asBuffer), inputs.map(work[fn]));
  if (fn === 'report' && 'reports' in pool) assert.equal(pool.reports, count * (1 + rehearsals));
  return { ms, stall, bytes, rate: count / ms };
}

/** The other pools give a Uint8Array for a Buffer. */
const asBuffer = (value) => (value instanceof Uint8Array ? Buffer.from(value) : value);

export async function failing(contender, { count, rehearsals }) {
  const pool = await openWarm(contender);
  for (let i = 0; i < rehearsals; i++) await pool.skipping('failIfOdd', range(count));
  const { result, ms } = await timed(() => pool.skipping('failIfOdd', range(count)));
  assert.deepEqual(
    result,
    range(count / 2, (i) => 2 * i + 1),
  );
  return { ms };
}

/** Many jobs at once, each with a `MultiTask` of two tasks. */
export async function manyJobs(contender, { count }) {
  const pool = await openWarm(contender);
  const { result, ms } = await timed(() =>
    Promise.all(range(count, (i) => pool.ordered('increment', [i, i]))),
  );
  assert.deepEqual(result.at(-1), [count, count]);
  return { ms };
}

/** One table of objects, as a result or `asArgument`. */
export async function table(contender, { rows, asArgument, ...options }) {
  const pool = await openWarm(contender, options);
  const [fn, input] = asArgument ? ['sumIds', work.makeRows(rows)] : ['makeRows', rows];
  globalThis.gc();
  const before = process.memoryUsage.rss();
  const { result, ms, stall } = await watched(() => pool.chain(fn, input, 1));
  const mb = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
  assert.deepEqual(result, work[fn](input));
  return { ms, stall, mb };
}

export async function roundTrip(contender, options) {
  const pool = await openWarm(contender, options);
  const count = 10_000;
  await pool.chain('increment', 0, 2000);
  const { result, ms } = await timed(() => pool.chain('increment', 0, count));
  assert.equal(result, count);
  return { us: (ms * 1000) / count };
}

export async function cold(contender) {
  const { result, ms } = await timed(async () => (await openCold(contender)).chain('increment', 1, 1));
  assert.equal(result, 2);
  return { ms };
}

/** `steps` is a millisecond of computing. */
export async function heavy(contender, { steps, mixed }) {
  const pool = await openWarm(contender);
  const inputs = mixed
    ? range(2000, (i) => (i % 100 === 37 ? 100 * steps : Math.round(steps / 10)))
    : range(200, () => 10 * steps);
  await pool.ordered('compute', inputs.slice(0, 10));
  const { result, ms } = await timed(() => pool.ordered('compute', inputs));
  const expected = new Map([...new Set(inputs)].map((input) => [input, work.compute(input)]));
  assert(inputs.every((input, i) => result[i] === expected.get(input)));
  return { ms };
}

/** Trips with a pause between them, and then back to back, where V8 answers each arrival with a full collection. */
export async function transfer(contender) {
  const pool = await openWarm(contender, { file: './piscina-worker.js' });
  const [size, apart, inRow] = [100e6, 21, 200];
  const first = new Uint8Array(size).fill(1).buffer;
  const before = process.resourceUsage().maxRSS;
  let buffer = first;
  const times = [];
  for (let trip = 0; trip < apart; trip++) {
    await setTimeout(50);
    const { result, ms } = await timed(() => pool.bounce(buffer, 1));
    buffer = result;
    times.push(ms);
  }
  const { result, ms } = await timed(() => pool.bounce(buffer, inRow));
  assert.deepEqual([first.byteLength, new Uint8Array(result)[size - 1]], [0, 1 + apart + inRow]);
  assert((process.resourceUsage().maxRSS - before) * 1024 < size / 2, 'The buffer was copied.');
  return { ms: median(times), inRow: ms / inRow };
}
