import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, node, project } from '../support/project.js';

const env = { ASYNC_GUI_TRACE: 'trace.json' };
const HEAD = `import { all, DedicatedWorker, MultiTask, ProcessTask, sleep, sleepForever, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { nap, work } from './work.js';
const engine = new HeadlessEngine({ maxThreads: 1 });
`;
const WORK = `import 'async-gui';
export function work(ms) { for (const end = Date.now() + ms; Date.now() <= end; ); }
export const nap = (ms) => new Promise((resolve) => setTimeout(resolve, ms));`;
const folderFor = (body) => project({ 'main.js': HEAD + body, 'work.js': WORK });

/** Pairs each beginning with its end, as a viewer does. */
function spansIn(folder) {
  const { traceEvents } = JSON.parse(readFileSync(join(folder, 'trace.json'), 'utf8'));
  const tracks = new Map(
    traceEvents.filter(({ name }) => name === 'thread_name').map(({ tid, args }) => [tid, args.name]),
  );
  const open = new Map();
  const spans = [];
  for (const { ph, id, tid, name, cat, ts, dur, args } of traceEvents) {
    const span = { name, cat, track: tracks.get(tid), start: ts, ...args };
    if (ph === 'X') spans.push({ ...span, end: ts + dur });
    if (ph === 'b') open.set(id, span);
    if (ph === 'e') spans.push({ ...open.get(id), end: ts, ...args });
    if (ph === 'e') expect([open.get(id).name, open.delete(id)]).toEqual([name, true]);
  }
  expect([open.size, spans.filter(({ start, end }) => end < start)]).toEqual([0, []]);
  return spans;
}

test('a trace has jobs, tasks on the tracks of their workers, time in the queue, and stalls', async () => {
  const folder = folderFor(`await engine.start(function* scan() {
    const executor = new DedicatedWorker();
    yield* new MultiTask([new Task(work, 50), new Task(work, 50)]);
    yield* new ProcessTask(work, 50);
    yield* all([new Task(nap, 500).with({ executor }), new Task(nap, 500).with({ executor })]);
    work(500);
  });`);
  expect(await node(folder, ['main.js'], env)).toEqual({ code: 0, stdout: '', stderr: '' });
  const spans = spansIn(folder);
  const of = (kind) => spans.filter(({ cat }) => cat === kind);
  const [first, second] = of('task');
  const scan = of('job').at(-1);
  expect(
    of('task')
      .map(({ name, track }) => `${name} on ${track}`)
      .toSorted(),
  ).toEqual([
    'nap on Dedicated thread 3',
    'nap on Dedicated thread 3 (2)',
    'work on Worker process 2',
    'work on Worker thread 1',
    'work on Worker thread 1',
  ]);
  expect(
    of('task').filter(({ start, end }) => start < scan.start || end > scan.end || end - start < 49_000),
  ).toEqual([]);
  expect([scan.name, scan.state, first.job, first.end <= second.start]).toEqual([
    'scan',
    'finished',
    'scan',
    true,
  ]);
  expect(of('queue')[1]).toMatchObject({ name: 'work (queued)', end: second.start });
  expect([second.queuedMs > 49, of('backlog')[0].end]).toEqual([true, second.start]);
  expect(of('turn').find(({ name }) => name === 'scan')).toMatchObject({
    name: 'scan',
    track: 'GUI thread',
    waitsFor: 'MultiTask of 2',
  });
  expect(of('stall').at(-1)).toMatchObject({
    name: 'Stall in scan',
    track: 'Stalls',
    stack: [expect.stringMatching(/^work .*work.js:2/), expect.stringMatching(/^scan /)],
  });
  expect(readdirSync(folder).filter((name) => name.startsWith('trace'))).toEqual(['trace.json']);
});

test.each([
  ['runs out of work', '', 0],
  ['calls process.exit() in a job', 'engine.start(() => process.exit(3));', 3],
  ['throws', 'setImmediate(() => { throw new Error("no"); });', 1],
  ['runs a job as it exits', 'process.on("exit", () => engine.start(() => {}));', 0],
])('it is complete if the program %s', async (_, ending, code) => {
  const folder = folderFor(`engine.start(sleepForever(), { name: 'a "quoted"\\nname é' }); ${ending}`);
  expect((await node(folder, ['main.js'], env)).code).toBe(code);
  expect(
    spansIn(folder).find(({ cat, name }) => cat === 'job' && name === 'a "quoted"\nname é').unfinished,
  ).toBe(true);
});

test('it is written as it goes, and keeps nothing in memory', async () => {
  const folder = folderFor(`import { statSync } from 'node:fs';
    const heapAfter = (count) => { for (let i = 0; i < count; i++) engine.start(() => {}); gc(); return process.memoryUsage().heapUsed; };
    const [before, after] = [heapAfter(5000), heapAfter(50_000)];
    console.log(statSync('trace.json').size > 15e6, after - before < 3e6);`);
  expect((await node(folder, ['--expose-gc', 'main.js'], env)).stdout).toBe('true true\n');
});

test('a killed program leaves one that loads', async () => {
  const folder = folderFor('engine.start(sleep(60_000));');
  const { child, ended } = launch(folder, ['main.js'], env);
  await expect.poll(() => statSync(join(folder, 'trace.json')).size).toBeGreaterThan(100);
  child.kill('SIGKILL');
  await ended;
  expect(
    JSON.parse(readFileSync(join(folder, 'trace.json'), 'utf8')).traceEvents.map(({ name }) => name),
  ).toContain('sleep(60000)');
});

test('a program that it starts gets a file of its own', async () => {
  const folder = folderFor(`import { spawnSync } from 'node:child_process';
    engine.start(() => {}, { name: process.argv[2] ?? 'parent' });
    if (!process.argv[2]) console.log(spawnSync(process.execPath, ['main.js', 'child']).pid);`);
  const { stdout } = await node(folder, ['main.js'], env);
  expect(spansIn(folder)[0].name).toBe('parent');
  expect(readFileSync(join(folder, `trace.${Number(stdout)}.json`), 'utf8')).toContain('"child"');
});

test('a file that cannot be written is an error at the start', async () => {
  const { code, stderr } = await node(folderFor(''), ['main.js'], { ASYNC_GUI_TRACE: 'no/such.json' });
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('ASYNC_GUI_TRACE must name a file that can be written, but "no/such.json"'),
  ]);
});
