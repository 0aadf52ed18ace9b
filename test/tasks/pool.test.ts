import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { MultiTask, ProcessTask, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, block, mark, meet, spin, where } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { readLogs } from '../support/logs.js';
import { folderWith, isAlive, launch, project, script } from '../support/project.js';
import { watchWorkers } from '../support/workers.js';

const cores = Math.min(32, availableParallelism());
const distinct = (places) => new Set(places).size;

/** A pool adds a worker for each half second with no answer, which on a busy machine can happen to any task. */
function countStalls() {
  let last;
  const started = performance.now();
  const stalls = {
    count: 0,
    answered() {
      const now = performance.now();
      // Workers that are still loading are given ten times as long.
      stalls.count += Math.floor(last ? (now - last) / 450 : (now - started) / 4500);
      last = now;
    },
  };
  return stalls;
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  test('one worker is started and reused for tasks in a row', async () => {
    const places = [];
    await headless().start(function* () {
      for (let i = 0; i < 50; i++) places.push(yield* new Kind(where));
    });
    expect(distinct(places)).toBe(1);
  });

  test('an idle worker retires, and another starts on demand', async () => {
    const engine = headless({ idleTimeout: 10 });
    const place = async () => engine.start(new Kind(where));
    await expect.poll(place, { interval: 100 }).not.toBe(await place());
  });

  test('ten tasks that block overlap', async () => {
    const folder = folderWith();
    expect(distinct(await headless().start(range(10, (i) => new Kind(meet, folder, i, 10))))).toBe(10);
  });

  test('also when their function was quick before, so that they were sent in one batch', async () => {
    const engine = headless();
    const [warmUp, folder] = [folderWith(), folderWith()];
    await engine.start(range(500, () => new Kind(meet, warmUp, 'x', 0)));
    expect(distinct(await engine.start(range(10, (i) => new Kind(meet, folder, i, 10))))).toBe(10);
  });

  test('many short blocking tasks make it grow', async () => {
    expect(distinct(await headless().start(range(cores * 200, () => new Kind(block, 10))))).toBeGreaterThan(
      Math.min(31, cores),
    );
  });

  test('20,000 tiny tasks do not', async () => {
    const stalls = countStalls();
    const tasks = new MultiTask(
      range(20_000, () => new Kind(where)),
      { onProgress: stalls.answered },
    );
    expect(distinct(await headless().start(tasks))).toBeLessThanOrEqual(cores + stalls.count);
  });

  test('nor do tasks that use the CPU', async () => {
    const [engine, stalls] = [headless(), countStalls()];
    const jobs = range(cores * 15, () => engine.start(new Kind(spin, 40)).finally(stalls.answered));
    expect(distinct(await Promise.all(jobs))).toBeLessThanOrEqual(cores + stalls.count);
  });

  test('nor do tasks that sleep while other threads or programs compute for them', async () => {
    const inThreads = async (threads) => {
      const { pbkdf2 } = await import('node:crypto');
      const hash = () => new Promise((resolve) => pbkdf2('a', 'b', 100_000, 64, 'sha512', resolve));
      await Promise.all(Array.from({ length: threads }, hash));
    };
    const inProgram = () =>
      void process
        .getBuiltinModule('node:child_process')
        .execFileSync(process.execPath, ['-e', 'for (let i = 0; i < 1e8; i++);']);
    // Node has four threads for such work, which would not fill a larger machine.
    for (const work of cores <= 4 ? [inThreads, inProgram] : [inProgram]) {
      const [engine, workers] = [headless(), watchWorkers(Kind)];
      await engine.start(new MultiTask(range(cores * 12, () => new Kind(work, cores))));
      // A moment in which the machine gives the tasks no CPU may add a worker, and growth that went by sleep adds many.
      expect(workers.length, work.name).toBeLessThan(2 * cores);
      await engine.close();
    }
  });

  test('but endless computations on every core do not starve a later task', async () => {
    const folder = folderWith();
    const count = Math.min(32, cores + 1);
    expect(
      distinct(await headless().start(range(count, (i) => new Kind(meet, folder, i, count, true)))),
    ).toBe(count);
  });

  test("it never grows past the engine's cap", async () => {
    const engine = headless({ maxThreads: 3, maxProcesses: 3 });
    expect(distinct(await engine.start(range(24, () => new Kind(block, 50))))).toBeLessThanOrEqual(3);
  });

  test('a single task does not wait for the end of a long MultiTask', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const long = engine.start(new MultiTask(range(100_000, () => new Kind(spin, 5))));
    expect(await engine.start(new Kind(add, 1, 2))).toBe(3);
    expect(long.state).toBe('started');
  });

  test('tasks that are taken back from behind a slow one run once each', async () => {
    const folder = folderWith();
    const slowNowAndThen = (into, i) => {
      const { threadId } = process.getBuiltinModule('node:worker_threads');
      process.getBuiltinModule('node:fs').appendFileSync(`${into}/log-${process.pid}-${threadId}`, `${i}\n`);
      if (i % 97 === 50) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 12 + (i % 17));
      return i;
    };
    const tasks = range(4000, (i) => new Kind(slowNowAndThen, folder, i));
    expect(await headless().start(new MultiTask(tasks, { maxWorkers: 3 }))).toEqual(range(4000));
    expect(
      readLogs(folder)
        .map(Number)
        .toSorted((a, b) => a - b),
    ).toEqual(range(4000));
  });

  test('an error from a timer after its task is over is reported', async () => {
    const engine = headless();
    await engine.start(
      new Kind(
        () =>
          void setTimeout(() => {
            throw new Error('stray');
          }, 5),
      ),
    );
    await expect.poll(() => engine.errors).toHaveLength(1);
    expect(engine.errors.pop().message).toMatch('stray');
  });

  test('a worker that cannot start fails its tasks, and is not started without end', async () => {
    const preload = `if (!require('node:worker_threads').isMainThread || process.env.PARENT) throw new Error('no workers');
      process.env.PARENT = '1';`;
    const { code, stdout } = await script(
      `import { start, ${Kind.name} } from 'async-gui';
      const jobs = [1, 2, 3].map(() => start(new ${Kind.name}(() => 1)).catch((error) => error.message));
      console.log((await Promise.all(jobs)).join('\\n'));`,
      { files: { 'preload.cjs': preload }, flags: ['--require', './preload.cjs'] },
    );
    expect([code, stdout.match(/A worker could not start/g)?.length]).toEqual([0, 3]);
  });
});

test.runIf(process.platform === 'linux')('growth stops short of a limit on the address space', async () => {
  const folder = project({
    'main.js': `import { MultiTask, start, Task } from 'async-gui';
      const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 80);
      console.log((await start(new MultiTask(Array.from({ length: 200 }, () => new Task(nap))))).length);`,
  });
  const limited = ['-c', 'ulimit -c 0 -v 8000000; exec "$0" main.js', process.execPath];
  expect(await promisify(execFile)('bash', limited, { cwd: folder })).toEqual({
    stdout: '200\n',
    stderr: '',
  });
});

test('close() leaves no process', async () => {
  const engine = headless();
  const pid = parseInt(await engine.start(new ProcessTask(where)));
  await engine.close();
  expect(isAlive(pid)).toBe(false);
});

test('nor does process.exit(), even with a worker in a busy loop', async () => {
  const source = `import { ProcessTask, start } from 'async-gui';
    start(new ProcessTask(() => { console.log(process.pid); for (;;); }));
    process.stdin.on('data', () => process.exit());`;
  const { child, output } = launch(project({ 'main.js': source }), ['main.js']);
  await expect.poll(() => output.stdout).toMatch(/\d+\n/);
  child.stdin.write('\n');
  await expect.poll(() => isAlive(parseInt(output.stdout))).toBe(false);
});

test('what a task posts to parentPort does not disturb the pool', async () => {
  function meddle() {
    process.getBuiltinModule('node:worker_threads').parentPort.postMessage(['result', [0]]);
    return 'mine';
  }
  const folder = folderWith();
  expect(await headless().start([new Task(meddle), new Task(mark, folder, 'next')])).toEqual([
    'mine',
    'next',
  ]);
});
