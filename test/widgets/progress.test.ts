import {
  Cancelled,
  confirmDialog,
  defer,
  MultiTask,
  sleep,
  sleepForever,
  Task,
  withProgress,
} from 'async-gui';
import { expect, test } from 'vitest';
import { manual } from '../support/engine.js';

const nextTurn = () => new Promise((done) => setImmediate(done));

/** An engine with a progress dialog on show, and the function that reports to it. */
function showing() {
  const engine = manual();
  let report;
  const job = engine.start(
    withProgress('Working', (given) => ((report = given), sleepForever()), { delay: 0 }),
  );
  return { engine, job, report };
}

test('quick work shows no dialog, and slow work shows one after half a second', () => {
  const engine = manual();
  const work = (ms) =>
    withProgress('Working', function* () {
      return (yield* sleep(ms), 'result');
    });
  const quick = engine.start(work(499));
  engine.advance(1000);
  expect([quick.result, engine.dialogs]).toEqual(['result', []]);
  const slow = engine.start(work(1000));
  engine.advance(500);
  expect(engine.openDialog).toMatchObject({ kind: 'progress', title: 'Progress', text: 'Working' });
  engine.advance(500);
  expect([slow.result, engine.openDialog]).toEqual(['result', undefined]);
});

test('it closes when the block fails, and when the job is cancelled', async () => {
  const { engine, job } = showing();
  job.cancel();
  expect(engine.openDialog).toBeUndefined();
  const failing = engine.start(withProgress('a', () => Promise.reject(new Error('disk')), { delay: 0 }));
  expect(engine.openDialog.text).toBe('a');
  await expect(failing).rejects.toThrow('disk');
  expect(engine.openDialog).toBeUndefined();
});

test('Cancel cancels the block, waits for its clean-up, and ends the job quietly', () => {
  const [engine, steps] = [manual(), []];
  const job = engine.start(function* () {
    yield* withProgress('a', function* () {
      yield* defer(function* () {
        yield* sleep(100);
        steps.push('cleaned');
      });
      yield* sleepForever();
    });
    steps.push('went on');
  });
  engine.advance(500);
  engine.answer();
  expect([engine.openDialog, job.state]).toEqual([undefined, 'started']);
  engine.advance(100);
  expect([steps, job.state]).toEqual([['cleaned'], 'cancelled']);
});

test('a job that catches Cancelled goes on, and an async function can await it', async () => {
  const engine = manual();
  const job = engine.start(async () => {
    try {
      await withProgress('a', () => sleepForever(), { delay: 0 });
    } catch (error) {
      return [error instanceof Cancelled, await withProgress('b', async () => 'again')];
    }
  });
  await expect.poll(() => engine.openDialog?.text).toBe('a');
  engine.answer();
  expect(await job).toEqual([true, 'again']);
});

test.each([
  [0.25, 'Working', 0.25],
  [1 + 1e-12, 'Working', 1],
  [NaN, 'Working', undefined],
  ['Other', 'Other', 0.5],
  [{ text: 'Other' }, 'Other', 0.5],
  [{ done: 1, failed: 2, total: 4 }, 'Working', 0.75],
  [{ done: 9, total: 4, text: 'Over' }, 'Over', 1],
  [{ done: 9 }, 'Working', undefined],
  [{ done: 9, total: null }, 'Working', undefined],
  [{ done: 0, total: 0 }, 'Working', undefined],
])('after a half, %j shows %s and %s', (value, text, fraction) => {
  const { engine, report } = showing();
  report(0.5);
  report(value);
  expect([engine.openDialog.text, engine.openDialog.fraction]).toEqual([text, fraction]);
});

test('what cannot be shown is named', () => {
  const { engine, report } = showing();
  expect(() => report(50)).toThrow('fraction from 0 to 1');
  for (const value of [
    undefined,
    {},
    { loaded: 1, total: 2 },
    { done: '1' },
    { done: -1 },
    { done: 1, text: 2 },
  ])
    expect(() => report(value)).toThrow('{ done, total, text }');
  expect(() => engine.answer('/a.txt')).toThrow('progress dialog');
  expect(() => withProgress('a', new Task(() => {}))).toThrow('must be a function');
  expect(() => withProgress('a', () => {}, { delay: -1 })).toThrow('"delay"');
});

test("a task's and a MultiTask's progress connect in one line, and Cancel stops the task", async () => {
  const engine = manual();
  const tasks = [1, 2, 3].map((n) => new Task((x) => 2 * x, n));
  const doubled = engine.start(
    withProgress('a', (onProgress) => new MultiTask(tasks, { onProgress }), { delay: 0 }),
  );
  expect([await doubled, engine.dialogs[0].fraction]).toEqual([[2, 4, 6], 1]);

  const stopped = new Int32Array(new SharedArrayBuffer(4));
  const endless = new Task(function (flag) {
    this.progress(0.5);
    while (!this.signal.aborted);
    Atomics.store(flag, 0, 1);
  }, stopped);
  engine.start(withProgress('b', (onProgress) => endless.with({ onProgress }), { delay: 0 }));
  await expect.poll(() => (engine.advance(20), engine.openDialog?.fraction)).toBe(0.5);
  engine.answer();
  await expect.poll(() => Atomics.load(stopped, 0)).toBe(1);
});

test('it steps aside for a question, takes no scripted answer, and comes back as it was', async () => {
  const { engine, report } = showing();
  const question = engine.start(confirmDialog('Sure?'));
  report({ done: 1, total: 4, text: 'Meanwhile' });
  expect(engine.openDialog.kind).toBe('confirm');
  engine.answer(true);
  engine.answer(false);
  await nextTurn();
  expect([question.result, engine.openDialog]).toMatchObject([true, { text: 'Meanwhile', fraction: 0.25 }]);
  expect(engine.start(confirmDialog('Again?')).result).toBe(false);
});

test('the time at a question does not count towards the delay', async () => {
  const engine = manual();
  const job = engine.start(
    withProgress('a', function* () {
      yield* confirmDialog('Sure?');
      yield* sleep(100);
    }),
  );
  engine.advance(5000);
  engine.answer(true);
  await nextTurn();
  engine.advance(100);
  expect([job.state, engine.dialogs.map(({ kind }) => kind)]).toEqual(['finished', ['confirm']]);
});

test('of several, the oldest is shown, and then the next', async () => {
  const { engine, job } = showing();
  engine.start(
    withProgress('Second', () => withProgress('Inner', () => sleepForever(), { delay: 0 }), { delay: 0 }),
  );
  job.cancel();
  await nextTurn();
  engine.answer();
  await engine.idle();
  expect(engine.dialogs.map(({ text }) => text)).toEqual(['Working', 'Second']);
});

test("its parent's end cancels the block, which does not start if that has come already", () => {
  const [engine, runs] = [manual(), []];
  const parent = engine.createWidget();
  const work = withProgress('a', () => (runs.push(1), sleepForever()), { parent });
  const job = engine.start(work);
  parent.destroy();
  expect([job.state, engine.start(work).state, runs]).toEqual(['cancelled', 'cancelled', [1]]);
});

test('the same one can be run twice at once', () => {
  const engine = manual();
  const work = withProgress('a', () => sleepForever(), { delay: 0 });
  const jobs = [engine.start(work), engine.start(work)];
  engine.answer();
  expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'started']);
});

test('an async block gets a signal that Cancel aborts', () => {
  const engine = manual();
  let signal;
  engine.start(withProgress('a', (_, given) => ((signal = given), new Promise(() => {})), { delay: 0 }));
  expect(signal.aborted).toBe(false);
  engine.answer();
  expect(signal.aborted).toBe(true);
});
