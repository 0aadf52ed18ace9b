// Workers that start ahead of any task.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { InvalidArgumentError, OutOfRangeError, ProcessTask, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { where } from '../fixtures/work.js';
import { headless, manual } from '../support/engine.js';
import { folderWith, node, root } from '../support/project.js';
import { needsUnix } from '../support/skip.js';
import { watchWorkers } from '../support/workers.js';

/** Past the timer of a warm start, which was set earlier and so fires first on any machine. */
const pastWarmUp = () => delay(100);
const living = (workers) => workers.filter(({ ended }) => !ended);

describe('run()', () => {
  test('readies one thread a moment later, which takes the first task and never retires', async () => {
    const [threads, processes] = [watchWorkers(Task), watchWorkers(ProcessTask)];
    const engine = manual({ idleTimeout: 1 });
    await pastWarmUp();
    void engine.run();
    await delay(1);
    expect(threads).toEqual([]);
    await expect.poll(() => threads.length).toBe(1);
    expect(await engine.start(new Task(where))).toBe(threads[0].place);
    await delay(50);
    expect([threads.length, living(threads).length, processes.length]).toEqual([1, 1, 0]);
  });

  test('starts no second thread beside one that a task has started', async () => {
    const threads = watchWorkers(Task);
    const engine = headless();
    void engine.run();
    await Promise.all([engine.start(new Task(where)), pastWarmUp()]);
    expect(threads).toHaveLength(1);
  });

  test.each([
    ['minThreads: 0', { minThreads: 0 }],
    ['inline tasks', { tasks: 'inline' }],
    ['inline tasks, whatever the minimum', { tasks: 'inline', minThreads: 2, minProcesses: 1 }],
  ])('starts no worker with %s', async (_, options) => {
    const workers = [watchWorkers(Task), watchWorkers(ProcessTask)];
    void headless(options).run();
    await pastWarmUp();
    expect(workers).toEqual([[], []]);
  });

  test('starts no worker if the engine closes first', async () => {
    const workers = [watchWorkers(Task), watchWorkers(ProcessTask)];
    const engine = headless({ minProcesses: 1 });
    await Promise.all([engine.run(), engine.close()]);
    await pastWarmUp();
    expect(workers).toEqual([[], []]);
  });
});

describe.each([
  ['minThreads', 'maxThreads', Task],
  ['minProcesses', 'maxProcesses', ProcessTask],
])('%s', (min, max, Kind) => {
  /** Runs `body` once a warm worker has been launched. Under vitest itself, each would first load a compiler. */
  function program(body, { options, preload, env } = {}) {
    if (Kind === ProcessTask) needsUnix('processes that the main thread starts');
    const folder = folderWith({
      'preload.cjs': `if (process.env.IS_WORKER) { ${preload} }\nprocess.env.IS_WORKER = '1';`,
    });
    const source = `import { subscribe } from 'node:diagnostics_channel';
      import { setTimeout as delay } from 'node:timers/promises';
      import { ${Kind.name} as Kind } from 'async-gui';
      import { HeadlessEngine } from 'async-gui/headless';
      import { meet, where } from './test/fixtures/work.js';
      let [starts, ends] = [0, 0];
      const count = (worker) => (starts++, worker.once('exit', () => ends++));
      subscribe('child_process', (event) => count(event.process));
      process.on('worker', count);
      const until = async (isSo) => { while (!isSo()) await delay(5); };
      const folder = ${JSON.stringify(folderWith())};
      const together = (size) => engine.start(Array.from({ length: size }, (_, i) => new Kind(meet, folder, i, size)));
      const engine = new HeadlessEngine(${JSON.stringify({ [min]: 1, ...options })});
      await until(() => starts > 0);
      ${body}`;
    const flags = preload ? ['--require', join(folder, 'preload.cjs')] : [];
    return node(root, [...flags, '--input-type=module', '--eval', source], env);
  }
  const printing = (stdout) => ({ code: 0, stdout, stderr: '' });

  test('applies without run(), and those workers take the tasks', async () => {
    const body = `await until(() => starts === 3);
      console.log(new Set(await together(3)).size, starts);`;
    expect(await program(body, { options: { [min]: 3, [max]: 3 } })).toEqual(printing('3 3\n'));
  });

  test('only the workers beyond it retire', async () => {
    // So brief a timeout may also retire a worker that is waiting for its share of the tasks.
    const body = `const places = await together(2);
      await until(() => ends >= starts - 1);
      await delay(50);
      console.log(starts - ends, places.includes(await engine.start(new Kind(where))));`;
    expect(await program(body, { options: { [max]: 2, idleTimeout: 1 } })).toEqual(printing('1 true\n'));
  });

  test('a worker that is killed before any task is replaced', async () => {
    const workers = watchWorkers(Kind);
    // The second starts only when the first is ready.
    headless({ [min]: 2 });
    await expect.poll(() => workers.length).toBe(2);
    for (const worker of [workers[1], workers[0]]) {
      worker.kill();
      await expect.poll(() => worker.ended).toBe(true);
    }
    await expect.poll(() => living(workers).length, { timeout: 10_000 }).toBe(2);
  });

  test('a worker that its task has ended is replaced', async () => {
    const body = `const { name } = await engine.start(new Kind(() => process.exit(1))).catch((error) => error);
      await until(() => starts === 2);
      console.log(name, await engine.start(new Kind(Math.abs, -1)), starts);`;
    expect(await program(body)).toEqual(printing('WorkerCrashError 1 2\n'));
  });

  test('close() ends them, ready or not', async () => {
    const workers = watchWorkers(Kind);
    const engine = headless({ [min]: 2 });
    await expect.poll(() => workers.length).toBe(2);
    await engine.close();
    await expect.poll(() => living(workers)).toEqual([]);
    await pastWarmUp();
    expect(workers).toHaveLength(2);
  });

  test('the first task sees the variables, command line and folder of its own time', async () => {
    const body = `Object.assign(process.env, { ADDED: 'added', CHANGED: 'new' });
      delete process.env.REMOVED;
      process.argv.push('main.js', '--late');
      process.chdir('test');
      const look = () => [process.env.ADDED, process.env.CHANGED, process.env.REMOVED, process.argv.at(-1), process.cwd()];
      console.log(...(await engine.start(new Kind(look))), starts);`;
    expect(await program(body, { env: { CHANGED: 'old', REMOVED: 'old' } })).toEqual(
      printing(`added new undefined --late ${join(realpathSync(root), 'test')} 1\n`),
    );
  });

  test('a worker that is ready does not keep the program alive', async () => {
    // The second starts only when the first is ready.
    expect(await program('await until(() => starts === 2);', { options: { [min]: 2 } })).toEqual(
      printing(''),
    );
  });

  test('a worker that is still starting does not keep the program alive', async () => {
    const preload = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20_000);';
    const body = `setTimeout(() => (console.log('kept alive'), process.exit()), 5000).unref();`;
    expect(await program(body, { preload })).toEqual(printing(''));
  });

  test('a worker that cannot start is not tried over and over, and the first task says why', async () => {
    const body = `await until(() => ends > 0);
      await delay(50);
      console.log(starts, await engine.start(new Kind(Math.abs, 1)).catch((error) => error.name));`;
    expect(await program(body, { preload: 'process.exit(3);' })).toEqual(printing('1 WorkerCrashError\n'));
  });

  test.runIf(Kind === Task)('workers that keep ending by themselves are given up on', async () => {
    // It ends just after its first message, which says that it is ready.
    const preload = `const { port } = require('node:worker_threads').workerData;
      const { postMessage } = port;
      port.postMessage = (...args) => (postMessage.apply(port, args), process.exit(3));`;
    const body = `await until(() => ends === 4);
      await delay(50);
      console.log(starts);`;
    expect(await program(body, { preload })).toEqual(printing('4\n'));
  });

  test.each([
    [{ [min]: -1 }, OutOfRangeError, 'a whole number of 0 or more'],
    [{ [min]: 1.5 }, OutOfRangeError, 'a whole number of 0 or more'],
    [{ [min]: NaN }, OutOfRangeError, 'a whole number of 0 or more'],
    [{ [min]: '1' }, InvalidArgumentError, 'a whole number of 0 or more'],
    [{ [min]: 3, [max]: 2 }, OutOfRangeError, `at most ${max}, which is 2`],
    [{ [min]: 33 }, OutOfRangeError, `at most ${max}, which is 32`],
    [{ [min]: Infinity, [max]: Infinity }, OutOfRangeError, 'must be finite'],
  ])('%o is refused', (options, Class, reason) => {
    expect(() => headless(options)).toThrow(Class);
    expect(() => headless(options)).toThrow(new RegExp(`"${min}".*${reason}`));
  });
});
