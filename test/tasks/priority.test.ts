// With one worker, the order in which tasks run is the order in which they were chosen.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  DedicatedWorker,
  InvalidArgumentError,
  MultiTask,
  OutOfRangeError,
  ProcessTask,
  Task,
} from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { echo, failIf, mark } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { folderWith } from '../support/project.js';

function log(file, name) {
  process.getBuiltinModule('node:fs').appendFileSync(file, `${name}\n`);
  return name;
}

/** No worker has started yet, so all that one job submits waits together. */
function setUp(Kind, place) {
  const file = join(folderWith(), 'log');
  const engine = headless({ maxThreads: 1, maxProcesses: 1, tasks: place === 'inline' ? place : undefined });
  const executor = place === 'dedicated' ? new DedicatedWorker() : undefined;
  onTestFinished(() => executor?.close());
  return {
    engine,
    executor,
    task: (name, priority, more) => new Kind(log, file, name).with({ executor, priority, ...more }),
    order: () => readFileSync(file, 'utf8').trim().split('\n'),
  };
}

describe.each([
  ['a thread', Task, 'pool'],
  ['a process', ProcessTask, 'pool'],
  ['a DedicatedWorker', Task, 'dedicated'],
  ['inline tasks', Task, 'inline'],
])('with %s', (_, Kind, place) => {
  test('a higher number goes first, the default is 0, and equals keep their order', async () => {
    const { engine, task, order } = setUp(Kind, place);
    const priorities = { a: -1, b: undefined, c: 0.5, d: 0, e: 1e300, f: undefined, g: 0.5, h: -0 };
    const results = await engine.start(Object.entries(priorities).map((entry) => task(...entry)));
    expect([results.join(''), order().join('')]).toEqual(['abcdefgh', 'ecgbdfha']);
  });

  test("a MultiTask's priority is for its tasks that have none, and its results keep their order", async () => {
    const { engine, task, order } = setUp(Kind, place);
    const results = await engine.start([
      new MultiTask([task('a'), task('b', 9), task('c')], { priority: 1 }),
      task('d', 3),
      new MultiTask([task('e', 0), task('f'), task('g', 7), task('h', -1), task('i')], { priority: 5 }),
    ]);
    expect([results.flat().join(''), order().join('')]).toEqual(['abcdefghi', 'bgfidaceh']);
  });

  test('an urgent task at the end of a long array goes first', async () => {
    const { engine, task, order } = setUp(Kind, place);
    const tasks = range(2100, (i) => task(i, i === 2099 ? 1 : undefined));
    expect(await engine.start(new MultiTask(tasks))).toEqual(range(2100));
    expect(order()[0]).toBe('2099');
  });

  // A task that moves buffers is never batched, so each is one turn.
  const alone = { transfer: [] };

  test('every 33rd turn goes to whoever has waited longest', async () => {
    const { engine, task, order } = setUp(Kind, place);
    await engine.start([
      task('lowest', -2, alone),
      task('low', -1, alone),
      ...range(80, (i) => task(i, 1, alone)),
    ]);
    expect([order().indexOf('lowest'), order().indexOf('low')]).toEqual([32, 65]);
  });

  test('an urgent MultiTask leaves every 33rd turn to the others', async () => {
    const { engine, task, order } = setUp(Kind, place);
    await engine.start([
      task('plain', 0, alone),
      new MultiTask(
        range(80, (i) => task(i, undefined, alone)),
        { priority: 1 },
      ),
    ]);
    expect(order().indexOf('plain')).toBe(32);
  });
});

describe.each([Task, ProcessTask])('%o', (Kind) => {
  test('an urgent task passes those that wait for a busy worker', async () => {
    const { engine, task, order } = setUp(Kind, 'pool');
    const folder = folderWith();
    const busy = engine.start(new Kind(mark, folder, 'busy', 'go'));
    await expect.poll(() => existsSync(join(folder, 'busy'))).toBe(true);
    const jobs = [new MultiTask([task('a'), task('b')]), task('c', -1), task('d', 2), task('e', 1)].map(
      (body) => engine.start(body),
    );
    jobs.pop().cancel();
    mark(folder, 'go');
    await Promise.all([busy, ...jobs]);
    expect(order().join('')).toBe('dabc');
  });

  test('a task is not starved by an endless MultiTask of quick, urgent ones', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    function* endless() {
      for (;;) yield new Kind(echo, 0);
    }
    let count = 0;
    const flood = engine.start(function* () {
      yield* (yield* new MultiTask(endless(), { priority: 1, unordered: true })).forEach(() => void count++);
    });
    await expect.poll(() => count).toBeGreaterThan(1000);
    expect(await engine.start(new Kind(echo, 'plain'))).toBe('plain');
    flood.cancel();
  });

  test('skipped failures leave the other results in their order', async () => {
    const tasks = range(50, (i) => new Kind(failIf, i % 7 === 0, i).with({ priority: i % 5 }));
    expect(await headless().start(new MultiTask(tasks, { skipErrors: true }))).toEqual(
      range(50).filter((i) => i % 7),
    );
  });
});

test.each([
  [NaN, OutOfRangeError],
  [Infinity, OutOfRangeError],
  [-Infinity, OutOfRangeError],
  ['1', InvalidArgumentError],
  [1n, InvalidArgumentError],
  [null, InvalidArgumentError],
])('a priority of %o is refused', (priority, Class) => {
  for (const make of [() => new Task(echo).with({ priority }), () => new MultiTask([], { priority })]) {
    expect(make).toThrow(Class);
    expect(make).toThrow(/"priority".* must be a finite number/);
  }
});
