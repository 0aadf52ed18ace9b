// Stalls, throughput and frames, against Node's pools and Effection. Words on the command line choose rows.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { QUIET_DISPLAY, startXvfb } from '../test/support/xvfb.js';
import { calibrate } from './speed/calibrate.js';
import { PISCINA_WORKER } from './speed/demo-workload.js';
import { writeRealProject } from './speed/real-project.js';
import { rowsFor, SCALING, TOOLKITS } from './speed/rows.js';
import { alternate, median, spread, tableHead, tableRow } from './support/rounds.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
const US = 'async-gui';
const NAMES = {
  piscina: 'Piscina',
  tinypool: 'Tinypool',
  workerpool: 'workerpool',
  poolifier: 'poolifier',
  effection: 'Effection',
  'piscina:cores': 'Piscina, tuned',
  'tinypool:cores': 'Tinypool, tuned',
  'async-gui:one': 'one worker',
  'async-gui:cores': 'one a core',
  'async-gui:twice': 'two a core',
};
const root = join(import.meta.dirname, '..');
const words = process.argv.slice(2);
const isChosen = (label) => words.length === 0 || words.some((word) => label.includes(word));

const digits = (value) => value.toLocaleString('en', { maximumSignificantDigits: value < 1000 ? 3 : 4 });
const figures = (runs, figure) => runs.map((run) => run[figure]);

function verdict(met) {
  if (!met) process.exitCode = 1;
  return met ? 'met' : 'missed';
}

function runOnce([{ file, name, options = {}, flags = [] }, contender], env = process.env) {
  const args = [
    '--expose-gc',
    ...flags,
    join(root, 'bench/speed/one-run.js'),
    file,
    name,
    contender,
    JSON.stringify(options),
  ];
  return JSON.parse(execFileSync(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] }));
}

const measured = new Map();

/** Gives the runs of each [run, contender]. Those that rows share are made once. */
async function measure(entries, env) {
  const keys = entries.map((entry) => JSON.stringify(entry));
  const fresh = [...new Set(keys)].filter((key) => !measured.has(key));
  // Or the first contender would fill the system's cache for the rest.
  if (fresh.length > 0 && entries[0][0].readsFiles) runOnce(entries[0]);
  const runs = await alternate(fresh, ROUNDS, (key) => runOnce(JSON.parse(key), env));
  for (const key of fresh) measured.set(key, runs[key]);
  return keys.map((key) => measured.get(key));
}

const entriesOf = ({ run, peerRun = run, peers }) => [[run, US], ...peers.map((peer) => [peerRun, peer])];

async function comparePeers(rows) {
  console.log(tableHead(['work', 'unit', US, 'best peer', 'its figure', 'lead', 'target']));
  for (const row of rows) {
    const { label, figure, unit, more, peers, lead: target } = row;
    // Rows that share a peer's runs share its rounds, so that no figure of ours is from another minute.
    const peerKey = (one) => JSON.stringify(one.peerRun ?? one.run);
    await measure(rows.filter((other) => peerKey(other) === peerKey(row)).flatMap(entriesOf));
    const runs = await measure(entriesOf(row));
    if (new Set(figures(runs.flat(), 'same')).size > 1) throw new Error(`The results differ: ${label}.`);
    const [ours, ...theirs] = runs.map((list) => figures(list, figure));
    const leads = theirs.map((values) => (median(values) / median(ours)) ** (more ? -1 : 1));
    const lead = Math.min(...leads);
    const best = leads.indexOf(lead);
    const files = runs[0][0].files ? `, ${runs[0][0].files.toLocaleString('en')} files` : '';
    const goal = target ? `${digits(target)}: ${verdict(lead >= target)}` : 'none';
    const [our, their] = [ours, theirs[best]].map((values) => spread(values, digits));
    console.log(tableRow([label + files, unit, our, NAMES[peers[best]], their, digits(lead), goal]));
  }
}

async function compareSizes(rows) {
  console.log(tableHead(['work', 'ms', 'ten times as many, ms', 'ratio', 'target']));
  for (const [label, ...sizes] of rows) {
    const [few, many] = (await measure(sizes.map((run) => [run, US]))).map((runs) => figures(runs, 'ms'));
    const ratio = median(many) / median(few);
    const cells = [spread(few, digits), spread(many, digits), digits(ratio)];
    console.log(tableRow([label, ...cells, `11: ${verdict(ratio <= 11)}`]));
  }
}

async function compareFrames(toolkits, steps) {
  const { server, display } = await startXvfb();
  const env = { ...process.env, ...QUIET_DISPLAY, DISPLAY: display };
  console.log(
    tableHead(['toolkit', 'frames on time, %', 'longest, ms', 'with Piscina, %', 'longest, ms', 'target']),
  );
  try {
    for (const [label, toolkit] of toolkits) {
      const run = { file: 'frame-workload', name: 'animation', options: { toolkit, steps } };
      const runs = await measure(
        [US, 'piscina'].map((contender) => [run, contender]),
        env,
      );
      const cells = runs.flatMap((list) =>
        ['percent', 'longest'].map((figure) => spread(figures(list, figure), digits)),
      );
      console.log(tableRow([label, ...cells, `99: ${verdict(median(figures(runs[0], 'percent')) >= 99)}`]));
    }
  } finally {
    server.kill();
  }
}

/** A folder inside the package, so that its modules find the library. */
function scratchFolder() {
  mkdirSync(join(root, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(root, '.scratch/bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}

/** As JavaScript, so that no contender pays for a compiler. */
function compileDemo() {
  const folder = scratchFolder();
  const source = join(root, 'examples/duplicates');
  const flags = ['--ignoreConfig', '--noCheck', '--target', 'es2023', '--module', 'nodenext'];
  const files = ['--rootDir', source, '--outDir', folder, join(source, 'text.ts')];
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...files]);
  writeFileSync(join(folder, 'piscina-worker.js'), PISCINA_WORKER);
  return pathToFileURL(folder).href;
}

const steps = calibrate();
const project = scratchFolder();
await writeRealProject(project);
const rows = rowsFor({
  steps,
  project,
  compiled: compileDemo(),
  folder: process.env.BENCH_FOLDER ?? '/usr/share',
});
const parts = [
  [comparePeers, rows.filter(({ label }) => isChosen(label))],
  [compareSizes, SCALING.filter(() => isChosen('scaling'))],
  [compareFrames, Object.entries(TOOLKITS).filter(([label]) => isChosen(`frames ${label}`))],
];
if (parts.every(([, list]) => list.length === 0))
  throw new Error(`No row has any of these words: ${words.join(', ')}.`);
if (process.env.BENCH_NO_WINDOWS) parts.pop();
console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.versions.node}, ${ROUNDS} rounds\n`);
for (const [compare, chosen] of parts.filter(([, list]) => list.length > 0)) {
  await compare(chosen, steps);
  console.log();
}
