// Tasks with a timeout, killAfter or onProgress share batches. Each option must still act on its own task alone.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MultiTask, ProcessTask, Task, TaskTimeoutError } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { block } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { readLogs } from '../support/logs.js';
import { folderWith } from '../support/project.js';
import { watchWorkers } from '../support/workers.js';

const [COUNT, ODD] = [300, 140];
const others = range(COUNT).filter((id) => id !== ODD);

function perform(folder, id, deed) {
  const fs = process.getBuiltinModule('node:fs');
  const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const { threadId } = process.getBuiltinModule('node:worker_threads');
  fs.appendFileSync(`${folder}/log-${process.pid}-${threadId}`, `${id}\n`);
  for (let step = 0; step <= id % 7; step++) this.progress([id, step]);
  if (deed) fs.writeFileSync(`${folder}/odd`, '');
  if (deed === 'polls') for (; ; nap(1)) this.throwIfCancelled();
  if (deed === 'awaits') {
    // The test may have cancelled it as soon as the file was there.
    const { signal } = this;
    return signal.aborted || new Promise((resolve) => signal.addEventListener('abort', resolve));
  }
  if (deed === 'blocks') while (!fs.existsSync(`${folder}/go`)) nap(1);
  return id;
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  /** `start` runs many quick tasks, with one in the middle that does `deed`. */
  async function setUp(engineOptions) {
    const workers = watchWorkers(Kind);
    const engine = headless({ maxThreads: 1, maxProcesses: 1, ...engineOptions });
    const [folder, scratch] = [folderWith(), folderWith()];
    // Only a function that has proved quick is batched.
    await engine.start(new MultiTask(range(60, (id) => new Kind(perform, scratch, id))));
    const [results, failures] = [[], []];
    const start = (deed, optionsOf, onResult) =>
      engine.start(function* () {
        const tasks = range(COUNT, (id) =>
          new Kind(perform, folder, id, id === ODD && deed).with(optionsOf(id)),
        );
        const onSkip = (error, task) => failures.push([task.args[1], error]);
        const stream = yield* new MultiTask(tasks, { unordered: true, skipErrors: true, onSkip });
        yield* stream.forEach((id) => void (results.push(id), onResult?.(id)));
      });
    const sorted = (ids) => ids.map(Number).toSorted((a, b) => a - b);
    return {
      engine,
      workers,
      results,
      failures,
      start,
      isAtOdd: () => existsSync(join(folder, 'odd')),
      release: () => writeFileSync(join(folder, 'go'), ''),
      /** Each task ran once, and none failed but the odd one, if there is an `error`. */
      expectOutcome(error) {
        expect(failures).toEqual(error ? [[ODD, error]] : []);
        expect(sorted(results)).toEqual(error ? others : range(COUNT));
        expect(sorted(readLogs(folder))).toEqual(range(COUNT));
      },
    };
  }

  test('tasks with these options do share batches', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const tick = (file) => process.getBuiltinModule('node:fs').appendFileSync(file, 'x');
    const options = { timeout: 60_000, killAfter: 60_000, onProgress() {} };
    const runWhileHeld = async () => {
      const file = join(folderWith({ log: '' }), 'log');
      const job = engine.start(new MultiTask(range(20, () => new Kind(tick, file).with(options))));
      // While this thread is held, the worker can run only what it has been sent.
      block(30);
      const { length } = readFileSync(file);
      await job;
      return length;
    };
    await expect.poll(runWhileHeld).toBeGreaterThan(2);
  });

  test.each(['awaits', 'blocks'])('with the manual clock, only the task that %s times out', async (deed) => {
    const { engine, start, results, failures, isAtOdd, release, expectOutcome, workers } = await setUp({
      clock: 'manual',
    });
    const job = start(deed, () => ({ timeout: 200 }));
    await expect.poll(() => isAtOdd() && results.length).toBe(ODD);
    await expect.poll(() => (engine.advance(200), failures.length)).toBe(1);
    // Those behind it wait for far longer than their own limit.
    if (deed === 'blocks') engine.advance(10_000);
    release();
    await job;
    expectOutcome(expect.any(TaskTimeoutError));
    expect(workers).toHaveLength(1);
  });

  test('with the manual clock, a slow task within its limit costs those behind it nothing', async () => {
    const { engine, start, results, isAtOdd, release, expectOutcome } = await setUp({ clock: 'manual' });
    const job = start('blocks', (id) => ({ timeout: id === ODD ? 60_000 : 200 }));
    await expect.poll(() => isAtOdd() && results.length).toBe(ODD);
    engine.advance(50_000);
    release();
    await job;
    expectOutcome();
  });

  test('with the real clock, only the task that hangs times out, though the others wait for longer than their limit', async () => {
    const { start, expectOutcome, workers } = await setUp();
    await start('polls', (id) => ({ timeout: id === ODD ? 700 : 600 }));
    expectOutcome(expect.any(TaskTimeoutError));
    expect(workers).toHaveLength(1);
  });

  test('with the real clock and two workers, killAfter kills only the task that hangs', async () => {
    const { start, expectOutcome, workers } = await setUp({ maxThreads: 2, maxProcesses: 2 });
    await start('blocks', (id) => ({ timeout: id === ODD ? 250 : 60_000, killAfter: 10 }));
    await expect.poll(() => workers.filter(({ ended }) => ended).length).toBe(1);
    expectOutcome(expect.any(TaskTimeoutError));
  });

  test('with the manual clock, killAfter kills only the task that hangs', async () => {
    const { engine, start, results, failures, isAtOdd, expectOutcome, workers } = await setUp({
      clock: 'manual',
    });
    const job = start('blocks', () => ({ timeout: 200, killAfter: 10 }));
    await expect.poll(() => isAtOdd() && results.length).toBe(ODD);
    await expect.poll(() => (engine.advance(200), failures.length)).toBe(1);
    await job;
    expectOutcome(expect.any(TaskTimeoutError));
    await expect.poll(() => workers.map(({ ended }) => ended)).toEqual([true, false]);
  });

  test('when a batch is cancelled, the killAfter of its other tasks does not kill the one that is running', async () => {
    const { engine, start, isAtOdd, release, workers } = await setUp();
    const job = start('blocks', (id) => (id === ODD ? {} : { killAfter: 0 }));
    await expect.poll(isAtOdd).toBe(true);
    job.cancel();
    await new Promise((resolve) => setTimeout(resolve, 50));
    release();
    await engine.start(new Kind(Math.abs, 1));
    expect(workers.map(({ ended }) => ended)).toEqual([false]);
  });

  test.each(['real', 'manual'])(
    'with the %s clock, progress goes to its own task, and the last before the result',
    async (clock) => {
      const { start, expectOutcome } = await setUp({ clock });
      const heard = range(COUNT, () => []);
      await start(
        undefined,
        (id) => ({ onProgress: (value) => heard[id].push(value) }),
        (id) => heard[id].push('result'),
      );
      expectOutcome();
      expect(heard.map((values) => values.slice(-2))).toEqual(range(COUNT, (id) => [[id, id % 7], 'result']));
      expect(heard.flatMap((values, id) => values.slice(0, -1).filter(([from]) => from !== id))).toEqual([]);
    },
  );

  test('progress arrives from a task that then blocks in the middle of a batch', async () => {
    const { start, release, expectOutcome } = await setUp();
    const onProgress = ([id, step]) => id === ODD && step === ODD % 7 && release();
    await start('blocks', () => ({ onProgress }));
    expectOutcome();
  });

  test.each([
    ['that has ended', undefined],
    ['that is still running', 'polls'],
  ])('an onProgress that throws fails only its own task, one %s', async (_, deed) => {
    const { start, expectOutcome } = await setUp();
    const error = new Error('boom');
    const onProgress = ([id]) => {
      if (id === ODD) throw error;
    };
    await start(deed, () => ({ onProgress }));
    expectOutcome(error);
  });
});
