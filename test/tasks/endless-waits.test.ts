import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Channel,
  confirmDialog,
  DedicatedWorker,
  gui,
  LimitError,
  MultiTask,
  ProcessTask,
  sleep,
  Task,
  TaskImportError,
  workerModule,
} from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, headless, range } from '../support/engine.js';
import { folderWith, isAlive, script } from '../support/project.js';

const CAP_OF_TWO = { maxThreads: 2, maxProcesses: 2 };
const double = (n) => 2 * n;
const call = (ask, n) => ask(n);

function moduleWith(source) {
  const folder = folderWith({ 'work.mjs': source });
  return { folder, file: join(folder, 'work.mjs'), work: workerModule(join(folder, 'work.mjs')) };
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  const options = { process: Kind === ProcessTask };

  test.each([
    ['awaits', 'await new Promise(() => setInterval(() => {}, 1000));', false],
    ['loops', 'for (;;);', false],
    ['loops, in a DedicatedWorker', 'for (;;);', true],
  ])('a module that %s for ever times out, and killAfter frees the pool', async (_, hang, dedicated) => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const executor = dedicated ? new DedicatedWorker(options) : undefined;
    onTestFinished(() => executor?.close());
    const { work } = moduleWith(`${hang} export const f = () => 1;`);
    await engine.start(new Kind(double, 1).with({ executor }));
    const error = await failure(engine.start(new Kind(work.f).with({ executor, timeout: 50, killAfter: 0 })));
    expect([error.name, error.message]).toEqual(['TaskTimeoutError', expect.stringMatching('still loading')]);
    expect(await engine.start(new Kind(double, 2).with({ executor }))).toBe(4);
  });

  test('so does a worker that never starts', async () => {
    const preload = `if (!require('node:worker_threads').isMainThread || process.env.PARENT) while (!require('node:fs').existsSync('go'));
      process.env.PARENT = '1';`;
    const { stdout } = await script(
      `import { writeFileSync } from 'node:fs'; import { Engine, ${Kind.name} } from 'async-gui';
      const engine = new Engine({ maxThreads: 1, maxProcesses: 1 });
      const task = new ${Kind.name}(() => 'ran');
      const limited = () => engine.start(task.with({ timeout: 50, killAfter: 0 })).catch((error) => /still starting/.test(error.message));
      console.log(await Promise.all([limited(), limited()]));
      writeFileSync('go', '');
      console.log(await engine.start(task));`,
      { files: { 'preload.cjs': preload }, flags: ['--require', './preload.cjs'] },
    );
    expect(stdout).toBe('[ true, true ]\nran\n');
  });

  test('a module that failed to load is tried again once it is fixed', async () => {
    const engine = headless();
    const { file, work } = moduleWith('throw new Error("broken"); export const f = () => 1;');
    await expect(engine.start(new Kind(work.f))).rejects.toThrow(TaskImportError);
    writeFileSync(file, 'export const f = () => 1;');
    expect(await engine.start(new Kind(work.f))).toBe(1);
  });

  test.each([
    ['throws', 'throw new Error("broken");', 'TaskImportError'],
    ['exits', 'process.exit(3);', 'WorkerCrashError'],
  ])('with skipErrors, a module that %s is reported once, and a bad input is not', async (_, line, name) => {
    const engine = headless();
    const { work } = moduleWith(`${line} export const f = () => 1;`);
    const tasks = [
      new Kind(work.f),
      new Kind(double, 1n),
      new Kind(work.f),
      new Kind(double, 2),
      new Kind(double, () => {}),
    ];
    const skipped = [];
    expect(
      await engine.start(new MultiTask(tasks, { skipErrors: true, onSkip: (error) => skipped.push(error) })),
    ).toEqual([4]);
    expect([skipped.length, engine.errors.splice(0).map((error) => error.name)]).toEqual([4, [name]]);
  });

  test.each([
    ['a generator', () => (n) => new Kind(double, n)],
    [
      'an async function',
      (engine) => async (n) => (await Promise.resolve(), engine.start(new Kind(double, n))),
    ],
    [
      'a task that asks in its turn',
      () => (n) =>
        new Kind(
          call,
          gui((m) => new Kind(double, m)),
          n,
        ),
    ],
  ])('tasks that fill the pool go on when what they ask for needs a worker: %s', async (_, make) => {
    const engine = headless(CAP_OF_TWO);
    const ask = gui(make(engine));
    expect(await engine.start(range(12, (n) => new Kind(call, ask, n)))).toEqual(range(12, double));
  });
});

test('so do producers whose reader runs tasks, and consumers whose producer is in the queue', async () => {
  function* numbers() {
    for (let n = 0; n < 400; n++) yield n;
  }
  const sums = headless({ maxThreads: 1 }).start(function* () {
    let sum = 0;
    yield* (yield* new Task(numbers).stream()).forEach(function* (n) {
      if (n % 200 === 1) sum += yield* new Task(double, n);
    });
    return sum;
  });
  const channel = new Channel();
  const passed = headless({ maxThreads: 1 }).start([
    new Task((from) => from.get(), channel),
    new Task((to) => to.put('item'), channel),
  ]);
  expect([await sums, await passed]).toEqual([404, ['item', undefined]]);
});

test('an endless chain of such tasks ends in an error that names the cap', async () => {
  const again = gui(() => new Task(call, again));
  const error = await failure(headless({ maxThreads: 1 }).start(new Task(call, again)));
  expect([error instanceof LimitError, error.message]).toEqual([
    true,
    expect.stringMatching(/limit of 1\b.*maxThreads/),
  ]);
});

test('while a dialog is open the cap holds', async () => {
  const engine = headless({ maxThreads: 1 });
  const asking = engine.start(
    new Task(
      call,
      gui(() => confirmDialog('Sure?')),
    ),
  );
  const queued = engine.start(new Task(double, 1));
  await expect.poll(() => engine.openDialog).toBeDefined();
  await engine.start(sleep(1500));
  expect(queued.state).toBe('started');
  engine.answer(true);
  expect([await asking, await queued]).toEqual([true, 2]);
});

test('a process that cannot be set up fails its task with the reason, and the pool recovers', async () => {
  const { stdout } = await script(`
    import { mkdirSync } from 'node:fs'; import { ProcessTask, start } from 'async-gui';
    process.env.TMPDIR = process.env.TEMP = process.cwd() + '/missing';
    const task = new ProcessTask(() => 1);
    console.log(await start(task).catch((error) => error.message));
    mkdirSync('missing');
    console.log(await start(task));`);
  expect(stdout).toMatch(/could not start.*missing.*ENOENT.*\n1\n$/);
});

test('killAfter ends the programs that the task has started, too', async () => {
  const folder = folderWith();
  const engine = headless();
  const hang = (file) => {
    const { execFileSync, execSync } = process.getBuiltinModule('node:child_process');
    if (process.platform !== 'win32')
      return execSync('echo $$ >tmp; mv tmp pid; exec sleep 600', { cwd: file });
    const source = `fs.writeFileSync('tmp', String(process.pid)); fs.renameSync('tmp', 'pid'); setTimeout(() => {}, 6e5);`;
    return execFileSync(process.execPath, ['--eval', source], { cwd: file });
  };
  const job = engine.start(new ProcessTask(hang, folder).with({ killAfter: 0 }));
  await expect.poll(() => existsSync(join(folder, 'pid'))).toBe(true);
  job.cancel();
  await expect.poll(() => isAlive(Number(readFileSync(join(folder, 'pid'), 'utf8')))).toBe(false);
});
