import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import {
  GTask,
  MultiGTask,
  MultiProcessTask,
  MultiTask,
  OutOfRangeError,
  ProcessTask,
  sleep,
  start,
  Stream,
  Task,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, crowd, echo, failIf, mark, where } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { folderWith } from '../support/project.js';

/** An executor that the test settles by hand. */
function byHand() {
  const open = new Map();
  const executor = {
    submit(work) {
      const key = work.args[0];
      const settling = (how) => (value) => (open.delete(key), work[how](value));
      open.set(key, { resolve: settling('resolve'), reject: settling('reject') });
      return () => open.delete(key);
    },
  };
  return { open, task: (key) => new Task(echo, key).with({ executor }) };
}

describe.each([
  [MultiTask, Task],
  [MultiProcessTask, ProcessTask],
  [MultiGTask, GTask],
])('%o', (Multi, Kind) => {
  test('keeps the order of the tasks', async () => {
    expect(await start(new Multi(range(5000, (i) => new Kind(add, i, 1))))).toEqual(
      range(5000, (i) => i + 1),
    );
    expect(start(new Multi([])).result).toEqual([]);
  });

  test('skipErrors leaves failures out, and hands each to onSkip with its task', async () => {
    const skipped = [];
    const onSkip = (error, task) => skipped.push([error.message, task.args[1]]);
    const tasks = [undefined, 1, 2, 3].map((value) => new Kind(failIf, value % 2 === 1, value));
    expect(await start(new Multi(tasks, { skipErrors: true, onSkip }))).toStrictEqual([undefined, 2]);
    expect(skipped.toSorted()).toEqual([
      ['failed 1', 1],
      ['failed 3', 3],
    ]);
    await expect(start(new Multi(tasks))).rejects.toThrow(/failed [13]/);
  });

  test('unordered gives a stream of every result', async () => {
    const results = await start(function* () {
      const stream = yield* new Multi(
        range(5000, (i) => new Kind(echo, i)),
        { unordered: true },
      );
      expect(stream).toBeInstanceOf(Stream);
      return yield* stream.toArray();
    });
    expect(results.toSorted((a, b) => a - b)).toEqual(range(5000));
  });

  test.each([0, -1, 1.5, NaN])('maxWorkers: %d throws at the call', (maxWorkers) => {
    expect(() => new Multi([], { maxWorkers })).toThrow(OutOfRangeError);
    expect(() => new Multi([], { maxWorkers })).toThrow(`"maxWorkers" of ${Multi.name}`);
  });
});

describe('maxWorkers', () => {
  test.each([
    [Task, 1],
    [Task, 3],
    [ProcessTask, 3],
  ])('%o: never more than %d at once, though more workers are idle', async (Kind, maxWorkers) => {
    const engine = headless();
    const folder = folderWith();
    const tasks = (count, ms) => range(count, (i) => new Kind(crowd, folder, i, ms));
    await engine.start(tasks(12, 150));
    // These stay until the limit has been reached.
    const reached = join(folderWith(), 'reached');
    const first = range(12, (i) => new Kind(crowd, folder, i, 40, maxWorkers, reached));
    const crowds = await engine.start(new MultiTask([...first, ...tasks(300, 0).slice(12)], { maxWorkers }));
    expect(Math.max(...crowds)).toBe(maxWorkers);
  });

  test('holds across a mixed list, whose tasks each run where their class says', async () => {
    const engine = headless();
    const folder = folderWith();
    const kinds = [Task, Task, Task, ProcessTask, ProcessTask, GTask];
    const crowds = await engine.start(
      new MultiTask(
        range(24, (i) => new kinds[i % 6](crowd, folder, i, 10)),
        { maxWorkers: 2 },
      ),
    );
    expect(Math.max(...crowds)).toBeLessThanOrEqual(2);
    const [thread, child, local] = await engine.start(
      new MultiProcessTask([Task, ProcessTask, GTask].map((Kind) => new Kind(where))),
    );
    expect([thread, child, local].map((place) => place.startsWith(`${process.pid}/`))).toEqual([
      true,
      false,
      true,
    ]);
    expect([thread === where(), local === where()]).toEqual([false, true]);
  });

  test.each([
    [MultiTask, {}, 500],
    [MultiGTask, {}, 500],
    [MultiProcessTask, {}, availableParallelism()],
    [MultiTask, { max_workers: 4, skip_errors: true }, 4],
  ])('%o with %o starts %d of 500', (Multi, options, expected) => {
    const { open, task } = byHand();
    start(new Multi(range(500, task), options));
    expect(open.size).toBe(expected);
    open.get(0).resolve();
    expect(open.size).toBe(Math.min(499, expected));
  });
});

test('the first failure cancels the rest', async () => {
  const { open, task } = byHand();
  const job = start(new MultiTask(range(10, task), { maxWorkers: 3 }));
  open.get(1).reject(new Error('boom'));
  expect(open.size).toBe(0);
  await expect(job).rejects.toThrow('boom');
});

describe('the tasks that it was given', () => {
  const make = (n) => new GTask(async () => n);

  test.each([
    ['an array', (tasks) => [tasks, () => tasks.splice(0, 3, make(9))]],
    ['a Set', (tasks, set = new Set(tasks)) => [set, () => set.clear()]],
    ["a Map's values", (tasks, map = new Map(tasks.entries())) => [map.values(), () => map.set(1, make(9))]],
  ])('are those in %s at the time', async (_, hold) => {
    const [collection, change] = hold([1, 2, 3].map(make));
    const multi = new MultiTask(collection, { maxWorkers: 1 });
    change();
    expect(await headless().start(multi)).toEqual([1, 2, 3]);
  });

  test('run again from a collection or an iterable, but not from a spent iterator', async () => {
    const engine = headless();
    function* generate() {
      yield* [1, 2].map(make);
    }
    for (const tasks of [[...generate()], { [Symbol.iterator]: generate }]) {
      const multi = new MultiTask(tasks);
      expect([await engine.start(multi), await engine.start(multi)]).toEqual([
        [1, 2],
        [1, 2],
      ]);
    }
    const shared = generate();
    for (const tasks of [generate(), [...generate()].values(), { [Symbol.iterator]: () => shared }]) {
      const multi = new MultiTask(tasks);
      expect(await engine.start(multi)).toEqual([1, 2]);
      for (const again of [multi, new MultiTask(tasks), new MultiTask(tasks, { unordered: true })])
        await expect(engine.start(again)).rejects.toThrow('an earlier run has read');
    }
  });
});

test('unordered results arrive while an earlier task still runs', async () => {
  const folder = folderWith();
  const seen = [];
  await headless().start(function* () {
    const results = yield* new MultiTask(
      [new Task(mark, folder, 'slow', 'go'), new Task(mark, folder, 'quick')],
      { unordered: true },
    );
    yield* results.forEach((name) => seen.push(name) && mark(folder, 'go'));
  });
  expect(seen).toEqual(['quick', 'slow']);
});

test('the stream closes with its job, which cancels the rest', () => {
  const { open, task } = byHand();
  const job = start(function* () {
    return yield* (yield* new MultiTask(range(5, task), { unordered: true })).next();
  });
  open.get(3).resolve('three');
  expect([job.result.value, open.size]).toEqual(['three', 0]);
});

test('an endless iterable is read only as fast as the results are, and is closed', async () => {
  let made = 0;
  let closed = false;
  function* endless() {
    try {
      for (;;) yield new Task(echo, made++);
    } finally {
      closed = true;
    }
  }
  await headless().start(function* () {
    const results = yield* new MultiTask(endless(), { unordered: true });
    for (let i = 0; i < 5000; i++) yield* results.next();
    yield* sleep(300);
  });
  expect(made).toBeLessThan(5000 + 4096);
  expect(closed).toBe(true);
});

test('an error from the iterable or from onSkip fails the whole, even with skipErrors', async () => {
  const { open, task } = byHand();
  function* broken() {
    yield task(0);
    throw new Error('no more');
  }
  await expect(start(new MultiTask(broken(), { skipErrors: true }))).rejects.toThrow('no more');
  expect(open.size).toBe(0);
  const onSkip = () => {
    throw new Error('give up');
  };
  await expect(start(new MultiTask([new GTask(failIf, true)], { skipErrors: true, onSkip }))).rejects.toThrow(
    'give up',
  );
});

test.each([true, false])(
  'entries() gives each result with its task and its place, if unordered is %s',
  async (unordered) => {
    const tasks = range(3000, (i) => new Task(failIf, i % 7 === 3, `value ${i}`).with({ priority: i % 3 }));
    const entries = await headless().start(function* () {
      const results = yield* new MultiTask(tasks, { unordered, skipErrors: true }).entries();
      return unordered ? (yield* results.toArray()).sort((a, b) => a.index - b.index) : results;
    });
    expect(entries.map(({ index }) => index)).toEqual(range(3000).filter((i) => i % 7 !== 3));
    expect(
      entries.filter(({ index, task, value }) => task !== tasks[index] || value !== `value ${index}`),
    ).toEqual([]);
  },
);

test('bad input is named', async () => {
  expect(() => new MultiTask([], { maxWorker: 2 })).toThrow(/no option "maxWorker".*maxWorkers/);
  expect(() => new MultiTask([], { unordered: 'yes' })).toThrow('"unordered"');
  expect(() => new MultiTask([], { onSkip() {} })).toThrow('skipErrors');
  expect(() => new MultiTask(new Task(add))).toThrow('iterable of tasks');
  expect(() => new MultiTask([new Task(add), add])).toThrow('Item 1');
  await expect(start(new MultiTask(new Set([sleep(1)])))).rejects.toThrow('Item 0');
});

test('no task starts while the stream is paused, and all run after resume', async () => {
  const folder = folderWith();
  await headless().start(function* () {
    const results = yield* new MultiTask(
      range(300, (i) => new Task(mark, folder, String(i))),
      { unordered: true },
    );
    results.pause();
    yield* new Task(mark, folder, 'other');
    yield* sleep(50);
    expect(readdirSync(folder)).toEqual(['other']);
    results.resume();
    expect(yield* results.toArray()).toHaveLength(300);
  });
});
