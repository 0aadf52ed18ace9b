// The GUI thread's share of the work leaves room for the rest. These count turns of Node's loop, not time.
import { availableParallelism, getPriority } from 'node:os';
import { DedicatedWorker, GTask, MultiTask, ProcessTask, Task } from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { echo, spin } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';

/** `work()` takes a millisecond. `most` is how often that happened without a turn of the loop. */
function watchTurns() {
  let inRow = 0;
  let immediate;
  const turn = () => {
    inRow = 0;
    immediate = setImmediate(turn);
  };
  turn();
  onTestFinished(() => clearImmediate(immediate));
  const watch = {
    most: 0,
    count: 0,
    work() {
      spin(1);
      watch.count++;
      watch.most = Math.max(watch.most, ++inRow);
    },
  };
  return watch;
}

const COUNT = 300;
const many = () => range(COUNT, (i) => new Task(echo, i));

function* countTo(limit) {
  for (let i = 0; i < limit; i++) yield i;
}

const CASES = {
  *'the reader of an unordered MultiTask'(work) {
    yield* (yield* new MultiTask(many(), { unordered: true })).forEach(work);
  },
  *'a reader that comes when all results are in'(work) {
    let onProgress;
    const done = new Promise((resolve) => (onProgress = (counts) => counts.done === COUNT && resolve()));
    const results = yield* new MultiTask(many(), { unordered: true, onProgress });
    yield done;
    yield* results.forEach(work);
  },
  async *'a reader with for await'(work) {
    for await (const _ of yield new MultiTask(many(), { unordered: true })) work();
  },
  *'the reader of a stream'(work) {
    yield* (yield* new Task(countTo, COUNT).stream()).forEach(work);
  },
  *'a generator of tasks'(work) {
    function* tasks() {
      for (let i = 0; i < COUNT; i++) yield (work(), new Task(echo, i));
    }
    yield* new MultiTask(tasks());
  },
  *GTasks(work) {
    yield* new MultiTask(range(COUNT, () => new GTask(work)));
  },
  *onSkip(work) {
    const unsendable = range(COUNT, () => new Task(echo, Symbol('no')));
    yield* new MultiTask(unsendable, { skipErrors: true, onSkip: work });
  },
  *'jobs that each wait for a task'(work) {
    yield many().map(function* (task) {
      yield* task;
      work();
    });
  },
};

test.each(Object.keys(CASES))('the loop turns while there is slow work in %s', async (name) => {
  const watch = watchTurns();
  await headless().start(() => CASES[name](watch.work));
  expect(watch.count).toBe(COUNT);
  expect(watch.most).toBeLessThanOrEqual(6);
});

test("a single task's result does not wait for the backlog of a slow reader", async () => {
  const engine = headless();
  let read = 0;
  const scan = engine.start(function* () {
    const results = yield* new MultiTask(
      range(100_000, (i) => new Task(echo, i)),
      { unordered: true },
    );
    yield* results.forEach(() => (spin(20), read++));
  });
  await expect.poll(() => read).toBeGreaterThan(0);
  const before = read;
  expect(await engine.start(new Task(echo, 'click'))).toBe('click');
  expect(read - before).toBeLessThan(100);
  scan.cancel();
});

test.each([
  [Task, 0.2],
  [Task, 1.2],
  [ProcessTask, 1.2],
])('workers that wait for a busy GUI thread are not taken for blocked: %o of %s ms', async (Kind, ms) => {
  const places = new Set();
  await headless().start(
    range(10, function* () {
      const results = yield* new MultiTask(
        range(60, () => new Kind(spin, ms)),
        { unordered: true },
      );
      yield* results.forEach((place) => void (spin(3), places.add(place)));
    }),
  );
  expect(places.size).toBeLessThanOrEqual(availableParallelism());
});

describe.runIf(process.platform === 'linux').each([Task, ProcessTask])('the priority of a %o', (Kind) => {
  const own = getPriority();

  test("is below the GUI's, which stays as it was", async () => {
    expect([await headless().start(new Kind(getPriority)), getPriority()]).toEqual([
      Math.min(19, own + 4),
      own,
    ]);
  });

  test("is the GUI's with workerPriority: 'normal', and in a DedicatedWorker", async () => {
    const executor = new DedicatedWorker({ process: Kind === ProcessTask });
    onTestFinished(() => executor.close());
    expect(await headless({ workerPriority: 'normal' }).start(new Kind(getPriority))).toBe(own);
    expect(await headless().start(new Kind(getPriority).with({ executor }))).toBe(own);
    expect(() => headless({ workerPriority: 'high' })).toThrow('"workerPriority"');
  });
});
