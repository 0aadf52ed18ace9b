// A toolkit's own loop keeps Node's from turning. Here that loop is the plainest one that an adapter could have.
import {
  Engine,
  gui,
  MultiTask,
  ProcessTask,
  runJobsIfBlocked,
  sleep,
  Task,
  TaskTimeoutError,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, block, echo } from '../fixtures/work.js';
import { range, track } from '../support/engine.js';

const cell = new Int32Array(new SharedArrayBuffer(4));

function loopUntil(isOver) {
  for (const deadline = Date.now() + 30_000; !isOver(); Atomics.wait(cell, 0, 0, 1)) {
    if (Date.now() > deadline) throw new Error(`This never held: ${isOver}`);
    runJobsIfBlocked();
  }
}

function loopDuring(engine, body) {
  const job = engine.start(body);
  loopUntil(() => job.state !== 'started');
  return job.result;
}

const open = (options) => track((onError) => new Engine({ onError, ...options }));

test("it runs nothing while Node's loop turns", async () => {
  const engine = open();
  await engine.idle();
  const job = engine.start(sleep(1));
  Atomics.wait(cell, 0, 0, 50);
  runJobsIfBlocked();
  expect(job.state).toBe('started');
  await job;
});

test('an interval whose callback is in a loop is not called again until that returns', async () => {
  const engine = open();
  let calls = 0;
  await new Promise((resolve) => {
    const interval = engine.clock.scheduleInterval(() => {
      if (++calls === 1) loopDuring(engine, sleep(100));
      interval.cancel();
      resolve();
    });
  });
  expect(calls).toBe(1);
});

describe.each([Task, ProcessTask])('%o', (Kind) => {
  async function warm() {
    const engine = open({ maxThreads: 1, maxProcesses: 1 });
    await engine.start([add, echo].map((fn) => new Kind(fn, 0)));
    return engine;
  }

  test('results that came together with that of the job in the loop are delivered in it, once each', async () => {
    const engine = await warm();
    const order = [];
    const jobs = range(300, (i) =>
      engine.start(function* () {
        order.push(yield* new Kind(echo, i));
        if (i % 100 === 7) loopUntil(() => order.length === 300);
        return i;
      }),
    );
    expect([await Promise.all(jobs), order]).toEqual([range(300), range(300)]);
  });

  test('a MultiTask and a large result arrive in a loop, from a worker that starts there', async () => {
    const makeRows = (length) => Array.from({ length }, (_, id) => ({ id }));
    const engine = open();
    const tasks = range(5000, (i) => new Kind(add, i, 1));
    expect(loopDuring(engine, [new MultiTask(tasks), new Kind(makeRows, 30_000)])).toEqual([
      range(5000, (i) => i + 1),
      makeRows(30_000),
    ]);
  });

  test("a loop in a stream's reader holds up that stream alone, and it stays in order", async () => {
    function* count(limit) {
      for (let i = 0; i < limit; i++) yield i;
    }
    const engine = await warm();
    const seen = [];
    await engine.start(function* () {
      yield* (yield* new Kind(count, 2000).stream()).forEach((value) => {
        if (value === 5) loopDuring(engine, sleep(100));
        seen.push(value);
      });
    });
    expect(seen).toEqual(range(2000));
  });

  test('a loop in onSkip holds up the rest of its MultiTask, and loses none of it', async () => {
    const engine = await warm();
    const failAtFive = (i) => (i === 5 ? i.no.such : i);
    const onSkip = () => expect(loopDuring(engine, new Kind(add, 1, 2))).toBe(3);
    const tasks = range(3000, (i) => new Kind(failAtFive, i));
    const results = await engine.start(new MultiTask(tasks, { skipErrors: true, onSkip }));
    expect(results).toEqual(range(3000).filter((i) => i !== 5));
  });

  function report(value) {
    for (let i = 0; i < 3; i++) {
      this.progress(i);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    }
    return value;
  }

  describe.each([
    ['a task', (onProgress) => new Kind(report, 1).with({ onProgress })],
    [
      'a MultiTask',
      (onProgress) =>
        new MultiTask(
          range(3, (i) => new Kind(report, i)),
          { onProgress },
        ),
    ],
  ])('a loop in the onProgress of %s', (_, make) => {
    /** The pool has one worker, so the later task ends after the one that reports. */
    const outlast = (engine) =>
      loopDuring(engine, function* () {
        for (let i = 0; i < 4; i++) yield* new Kind(report, 0);
      });

    test('holds up its later progress and its result', async () => {
      const engine = await warm();
      const order = [];
      await engine.start(function* () {
        yield* make(() => {
          if (order.push('progress') > 1) return;
          outlast(engine);
          order.push('returned');
        });
        order.push('result');
      });
      expect([...order.slice(0, 2), order.at(-1)]).toEqual(['progress', 'returned', 'result']);
    });

    test('can still fail it', async () => {
      const engine = await warm();
      const job = engine.start(
        make(() => {
          outlast(engine);
          throw new Error('No');
        }),
      );
      await expect(job).rejects.toThrow('No');
    });
  });

  test('a task calls the GUI in a loop, and a timeout ends another', async () => {
    const ask = async (question) => (question ? await question(20) : 0);
    const engine = await warm();
    const outcomes = loopDuring(engine, function* () {
      const answer = yield* new Kind(
        ask,
        gui((n) => n + 1),
      );
      try {
        yield* new Kind(block, 2000).with({ timeout: 50, killAfter: 0 });
      } catch (error) {
        return [answer, error];
      }
    });
    expect(outcomes).toEqual([21, expect.any(TaskTimeoutError)]);
  });
});
