import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { addressesIn, attach, followThreads } from '../support/debugger.js';
import { lineOf } from '../support/debugging.js';
import { launch, node, project } from '../support/project.js';

const WORK = `export function double(n) {
  return n * 2; // HERE
}
export const other = () => 'other';`;
const BREAKPOINT = lineOf(WORK, 'HERE', 'work.js');
const HEAD = `import { subscribe } from 'node:diagnostics_channel';
import { MultiTask, ProcessTask, sleep, Task } from 'async-gui';
import { poolStats } from 'async-gui/debug';
import { HeadlessEngine } from 'async-gui/headless';
import { double, other } from './work.js';
const engine = (globalThis.engine = new HeadlessEngine());
let workers = 0;
subscribe('async-gui:worker:start', () => workers++);
globalThis.states = () => Object.values(poolStats(engine)).flatMap((pool) => pool.workers.map(({ state }) => state)).join();
`;
const folderFor = (body) => project({ 'main.js': HEAD + body, 'work.js': WORK });

async function addressOf(output, index) {
  await expect.poll(() => addressesIn(output.stderr).length).toBeGreaterThan(index);
  return addressesIn(output.stderr)[index];
}

/** Starts the program, and gives once its worker stands at the breakpoint. */
async function pauseInTask(kind, body) {
  const { output, ended } = launch(folderFor(body), ['--inspect-wait=127.0.0.1:0', 'main.js'], {
    ASYNC_GUI_INSPECT_WAIT: '1',
  });
  const program = await attach(await addressOf(output, 0));
  let onThread;
  const thread = new Promise((resolve) => (onThread = resolve));
  if (kind === 'Task') await followThreads(program, onThread);
  await program.release();
  const worker = kind === 'Task' ? await thread : await attach(await addressOf(output, 1));
  const frame = await worker.runTo(BREAKPOINT);
  const evaluate = async (expression) =>
    (await program.send('Runtime.evaluate', { expression })).result.value;
  await expect.poll(() => evaluate('states()')).toBe('paused');
  return { program, worker, frame, evaluate, output, ended };
}

test.each(['Task', 'ProcessTask'])('a breakpoint in a %s is hit, and its time limit waits', async (kind) => {
  const { program, worker, frame, evaluate, output, ended } = await pauseInTask(
    kind,
    `console.log(await engine.start(new ${kind}(double, 21).with({ timeout: 2000, killAfter: 0 })), workers);`,
  );
  const { result } = await worker.send('Debugger.evaluateOnCallFrame', {
    callFrameId: frame.callFrameId,
    expression: 'n',
  });
  await setTimeout(3000);
  expect([frame.functionName, result.value, await evaluate('states()')]).toEqual(['double', 21, 'paused']);
  void worker.send('Debugger.resume');
  await expect.poll(() => output.stdout).toBe('42 1\n');
  program.detach();
  expect((await ended).code).toBe(0);
});

test.each(['Task', 'ProcessTask'])(
  'a %s that is cancelled at a breakpoint keeps its worker',
  async (kind) => {
    const { evaluate } = await pauseInTask(
      kind,
      `globalThis.job = engine.start(new ${kind}(double, 21).with({ killAfter: 0 })); setInterval(() => {}, 1000);`,
    );
    await evaluate('job.cancel()');
    await setTimeout(500);
    expect(await evaluate('states()')).toBe('paused');
  },
);

test('a breakpoint on the GUI thread is no stall, and times no task out', async () => {
  const source = `await engine.start(new Task(other));
    const job = engine.start(new Task(() => new Promise((resolve) => setTimeout(resolve, 500, 'slow'))).with({ timeout: 2000 }));
    await engine.start(function* () { yield* sleep(100); double(1); });
    console.log(await job);`;
  const { output, ended } = launch(folderFor(source), ['--inspect-brk=127.0.0.1:0', 'main.js'], {
    ASYNC_GUI_DEBUG: '1',
    ASYNC_GUI_STALL_MS: '1500',
  });
  const program = await attach(await addressOf(output, 0));
  await program.runTo(BREAKPOINT);
  await setTimeout(3000);
  void program.send('Debugger.resume');
  await expect.poll(() => output.stdout).toBe('slow\n');
  program.detach();
  expect((await ended).stderr).not.toContain('STALL');
});

test.each(['--inspect', '--inspect-brk'])(
  'with %s in NODE_OPTIONS, each process has a port of its own, and no worker stops',
  async (flag) => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address();
    await new Promise((resolve) => probe.close(resolve));
    const source =
      'console.log(await engine.start([new ProcessTask(double, 1), new Task(double, 2)])); setInterval(() => {}, 1000);';
    const { output } = launch(folderFor(source), ['main.js'], { NODE_OPTIONS: `${flag}=127.0.0.1:${port}` });
    if (flag !== '--inspect') await (await attach(await addressOf(output, 0))).release();
    await expect.poll(() => output.stdout).toBe('[ 2, 4 ]\n');
    await addressOf(output, 1);
    expect([
      new Set(addressesIn(output.stderr).map((url) => new URL(url).port)).size,
      /failed|in use/.test(output.stderr),
    ]).toEqual([2, false]);
  },
);

test('with an open port and no pause, a time limit holds, and a debugger statement stops nobody', async () => {
  const source = `const slow = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    console.log(await engine.start(new ProcessTask(slow, 1900).with({ timeout: 1000 })).catch(({ name }) => name));
    debugger;
    console.log('on');`;
  const { output } = launch(folderFor(source), ['--inspect-wait=127.0.0.1:0', 'main.js']);
  await (await attach(await addressOf(output, 0))).release();
  await expect.poll(() => output.stdout).toBe('TaskTimeoutError\non\n');
});

test('without a debugger, no worker opens a port or stops', async () => {
  const source =
    "console.log(await engine.start(new ProcessTask(() => { debugger; return process.getBuiltinModule('node:inspector').url(); })));";
  expect(await node(folderFor(source), ['main.js'], { ASYNC_GUI_INSPECT_WAIT: '1' })).toEqual({
    code: 0,
    stdout: 'undefined\n',
    stderr: '',
  });
  const listening = await node(folderFor(source), ['--inspect=127.0.0.1:0', 'main.js']);
  expect([listening.code, listening.stdout]).toEqual([0, expect.stringMatching(/^ws:\/\/127.0.0.1:/)]);
});
