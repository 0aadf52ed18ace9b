// What the debug mode and the trace cost: the same work with each on, as a ratio to that with both off.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { calibrate } from './speed/calibrate.js';
import { rowsFor } from './speed/rows.js';
import { alternate, median, tableHead, tableRow } from './support/rounds.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const LABELS = [
  'a ready operation',
  'spawn and join',
  'round trip, thread',
  'small tasks, threads',
  'first result from cold',
  '200 tasks of 10 ms',
];

const folder = mkdtempSync(join(tmpdir(), 'async-gui-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const MODES = {
  off: {},
  debug: { ASYNC_GUI_DEBUG: '1' },
  trace: { ASYNC_GUI_TRACE: join(folder, 'trace.json') },
};

function measure({ run: { file, name, options = {} }, figure }, mode) {
  const args = [
    '--expose-gc',
    join(import.meta.dirname, 'speed/one-run.js'),
    file,
    name,
    'async-gui',
    JSON.stringify(options),
  ];
  // The workloads block the thread on purpose, so the warnings are left out.
  const output = execFileSync(process.execPath, args, {
    env: { ...process.env, ...MODES[mode] },
    stdio: 'pipe',
  });
  return JSON.parse(output)[figure];
}

console.log(tableHead(['work', 'unit', 'both off', '`ASYNC_GUI_DEBUG`', '`ASYNC_GUI_TRACE`']));
for (const row of rowsFor({ steps: calibrate() }).filter(({ label }) => LABELS.includes(label))) {
  const runs = await alternate(Object.keys(MODES), ROUNDS, (mode) => measure(row, mode));
  const [off, ...on] = Object.values(runs).map(median);
  const digits = (value) => value.toLocaleString('en', { maximumSignificantDigits: 2 });
  const costs = on.map((value) => `${digits(value)} (×${digits(row.more ? off / value : value / off)})`);
  console.log(tableRow([row.label, row.unit, digits(off), ...costs]));
}
console.log();
