// Small tasks travel together, in a format of their own. Nothing of that may show.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CloneError, MultiTask, ProcessTask, Task, WorkerCrashError } from 'async-gui';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { echo, mark } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { readLogs } from '../support/logs.js';
import { folderWith } from '../support/project.js';

/** Runs the function often enough to be known as quick. */
async function warmed(Kind, fn, args, options = {}) {
  const engine = headless({ maxThreads: 1, maxProcesses: 1, ...options });
  await engine.start(new MultiTask(range(600, () => new Kind(fn, ...args))));
  return engine;
}

function perform(folder, id, deed) {
  const { threadId } = process.getBuiltinModule('node:worker_threads');
  process.getBuiltinModule('node:fs').appendFileSync(`${folder}/log-${process.pid}-${threadId}`, `${id}\n`);
  if (deed === 'exit') process.exit(3);
  if (deed === 'throw') throw new Error('thrown');
  if (deed === 'slow') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  if (deed === 'await') return Promise.resolve({ id });
  return deed === 'large' ? { id, padding: new Uint8Array(1) } : { id, padding: 'x'.repeat(id % 900) };
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  test('any value arrives as structured clone would give it', async () => {
    const anything = fc.anything({
      stringUnit: 'binary',
      withBigInt: true,
      withDate: true,
      withMap: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
      key: fc.oneof(fc.string(), fc.constantFrom('__proto__', 'toString', '0', '7')),
    });
    const edges = [
      -0,
      2 ** 31,
      -(2 ** 31),
      '\ud800',
      'ÿĀ',
      /b/.exec('abc'),
      Object.assign(Array(1), { field: 1 }),
    ];
    const values = [
      ...fc.sample(fc.oneof(anything, fc.jsonValue(), fc.double(), fc.integer()), { seed: 6, numRuns: 3000 }),
      ...edges,
      ...range(40, (i) => ['x'.repeat(4070 + i), '語'.repeat(4070 + i), range(1000 + i)]).flat(),
    ];
    const engine = await warmed(Kind, echo, [0]);
    const results = await engine.start(new MultiTask(values.map((value) => new Kind(echo, value))));
    results.forEach((result, i) => expect(result).toEqual(structuredClone(values[i])));
    expect(results.map((result) => Object.keys(result ?? 0))).toEqual(
      values.map((value) => Object.keys(value ?? 0)),
    );
  });

  test('an object that occurs twice is one object, and each task has a copy of its own', async () => {
    const shared = { uses: 0 };
    const count = (a, b) => [++a.uses, a === b];
    const engine = await warmed(Kind, count, [shared, 0]);
    const tasks = range(400, (i) => new Kind(count, shared, i % 2 ? shared : 0));
    expect(await engine.start(new MultiTask(tasks))).toEqual(range(400, (i) => [1, i % 2 === 1]));
  });

  test('a result is as it was when its task ended', async () => {
    const bump = () => ((globalThis.state ??= { n: -600 }).n++, globalThis.state);
    const engine = await warmed(Kind, bump, []);
    expect(await engine.start(new MultiTask(range(400, () => new Kind(bump))))).toEqual(
      range(400, (i) => ({ n: i + 1 })),
    );
  });

  test('a proxy, or a getter that throws, fails its own task', async () => {
    const broken = {
      get field() {
        throw new Error('no');
      },
    };
    const engine = await warmed(Kind, echo, [0]);
    const skipped = [];
    const tasks = [1, new Proxy({}, {}), 2, broken, 3].map((value) => new Kind(echo, value));
    const onSkip = (error) => skipped.push(error);
    expect(await engine.start(new MultiTask(tasks, { skipErrors: true, onSkip }))).toEqual([1, 2, 3]);
    expect(skipped).toEqual([expect.any(CloneError), expect.any(CloneError)]);
  });

  test('results are not held back by a later call that is slow, even with no other worker', async () => {
    const folder = folderWith();
    const waitIf = (file, name) => {
      while (file && !process.getBuiltinModule('node:fs').existsSync(file));
      return name;
    };
    const engine = await warmed(Kind, waitIf, []);
    const tasks = range(20, (i) => new Kind(waitIf, i === 10 && join(folder, 'go'), `task ${i}`));
    const seen = [];
    await engine.start(function* () {
      const results = yield* new MultiTask(tasks, { unordered: true });
      yield* results.forEach((name) => seen.push(name) === 10 && mark(folder, 'go'));
    });
    expect(seen).toEqual(range(20, (i) => `task ${i}`));
  });

  test('tasks are taken back from behind a slow one, though their function has yet to be loaded', async () => {
    const folder = folderWith();
    const first = (file) => {
      while (file && !process.getBuiltinModule('node:fs').existsSync(file));
    };
    await warmed(Kind, first, []);
    await warmed(Kind, echo, [0]);
    const tasks = [new Kind(first, join(folder, 'go')), ...range(19, (i) => new Kind(echo, i))];
    const seen = [];
    await headless({ maxThreads: 2, maxProcesses: 2 }).start(function* () {
      const results = yield* new MultiTask(tasks, { unordered: true });
      yield* results.forEach((value) => seen.push(value) === 19 && mark(folder, 'go'));
    });
    expect(seen.at(-1)).toBeUndefined();
  });

  test('a result that cannot be asked whether it is a promise fails its task', async () => {
    const touchy = () => new Proxy({}, { get: () => JSON.parse('') });
    await expect(headless().start(new Kind(touchy))).rejects.toThrow(SyntaxError);
  });

  test('cancelling stops the batch that a worker holds in reserve', async () => {
    const folder = folderWith();
    const engine = await warmed(Kind, mark, [folderWith(), 'warm']);
    const tasks = range(2000, (i) => new Kind(mark, folder, String(i), i === 3 ? 'go' : undefined));
    const job = engine.start(new MultiTask(tasks));
    await expect.poll(() => readdirSync(folder), { interval: 1 }).toContain('3');
    job.cancel();
    mark(folder, 'go');
    await engine.start(new Kind(echo));
    expect(readdirSync(folder).toSorted()).toEqual(['0', '1', '2', '3', '3.done', 'go']);
  });

  test.each([1, 2])(
    'with random faults, each task runs once and gets its own outcome (seed %d)',
    async (seed) => {
      const weights = { plain: 900, large: 30, await: 30, throw: 30, slow: 6, exit: 2 };
      const deed = fc.oneof(
        ...Object.entries(weights).map(([name, weight]) => ({ weight, arbitrary: fc.constant(name) })),
      );
      const deeds = fc.sample(deed, { seed, numRuns: 4000, unbiased: true });
      const folder = folderWith();
      const engine = headless({ maxThreads: 3, maxProcesses: 3 });
      const failures = [];
      const onSkip = (error, task) =>
        (failures[task.args[1]] = error instanceof WorkerCrashError ? 'exit' : 'throw');
      const halves = [0, 2000].map((from) => {
        const tasks = range(2000, (i) => new Kind(perform, folder, from + i, deeds[from + i]));
        return new MultiTask(tasks, { skipErrors: true, onSkip });
      });
      const fails = (id) => ['exit', 'throw'].includes(deeds[id]);
      expect((await engine.start(halves)).flat().map(({ id }) => id)).toEqual(
        range(4000).filter((id) => !fails(id)),
      );
      expect(range(4000, (id) => failures[id])).toEqual(
        range(4000, (id) => (fails(id) ? deeds[id] : undefined)),
      );
      const log = readLogs(folder);
      expect(log.map(Number).toSorted((a, b) => a - b)).toEqual(range(4000));
    },
  );
});

describe('the place where a task was made', () => {
  const fail = () => JSON.parse('');
  const stackOf = (body) =>
    headless()
      .start(body)
      .catch((error) => error.stack);

  test('is its own, after a burst of tasks of another function', async () => {
    const makeFailing = () => new Task(fail);
    const stack = await stackOf(function* () {
      yield* new MultiTask([...range(100, (i) => new Task(echo, i)), makeFailing()]);
    });
    expect(stack).toMatch('makeFailing');
  });

  test('is its own, some time after a burst outside any job', async () => {
    range(100, () => new Task(fail));
    await new Promise((resolve) => setTimeout(resolve, 5));
    const makeLater = () => new Task(fail);
    expect(await stackOf(makeLater())).toMatch('makeLater');
  });

  test('is known for the last of a burst', async () => {
    const parse = (text) => JSON.parse(text);
    const makeOne = (i) => new Task(parse, i < 99 ? '1' : '');
    expect(await stackOf(() => new MultiTask(range(100, makeOne)))).toMatch('makeOne');
  });
});
