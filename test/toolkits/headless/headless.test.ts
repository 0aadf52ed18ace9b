import { CloneError, defer, MultiTask, ProcessTask, sleep, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { describe, expect, test } from 'vitest';
import { echo, raise, where } from '../../fixtures/work.js';
import { failure, headless, manual, range } from '../../support/engine.js';

describe('the manual clock', () => {
  test('advance stops at each sleep on the way', () => {
    const engine = manual();
    const times = [];
    engine.start(function* () {
      for (;;) {
        yield* sleep(30);
        times.push(engine.clock.currentTime);
      }
    });
    engine.advance(100);
    expect([times, engine.clock.currentTime]).toEqual([[30, 60, 90], 100]);
  });

  test('advance ends in spite of an endless loop of sleep(0)', () => {
    const engine = manual();
    engine.start(function* () {
      for (;;) yield* sleep(0);
    });
    const other = engine.start(sleep(20));
    engine.advance(50);
    expect([other.result, engine.clock.currentTime]).toEqual([20, 50]);
  });

  test('close() lets clean-up sleep', async () => {
    const engine = manual({ gracePeriod: 30_000 });
    const job = engine.start(defer(() => sleep(1e6)));
    await engine.close();
    expect(job.finished).toBe(true);
  });

  test('bad input is refused', () => {
    expect(() => manual().advance(-1)).toThrow('advance()');
    expect(() => headless().advance(1)).toThrow("clock: 'manual'");
    expect(() => new HeadlessEngine({ clock: 'fake' })).toThrow('"clock"');
    expect(() => new HeadlessEngine({ task: 'inline' })).toThrow(/no option "task".*tasks/);
  });
});

describe('inline tasks', () => {
  const inline = () => manual({ tasks: 'inline' });

  test('run on this thread, once the handler is suspended', async () => {
    const job = inline().start([new Task(where), new ProcessTask(where)]);
    expect(job.state).toBe('started');
    expect(await job).toEqual([where(), where()]);
  });

  test('run in the order of submission, even async ones', async () => {
    const slowFirst = async (i) => new Promise((resolve) => setTimeout(resolve, 5 - i, i));
    const job = inline().start(function* () {
      return yield* (yield* new MultiTask(
        range(5, (i) => new Task(slowFirst, i)),
        { unordered: true },
      )).toArray();
    });
    expect(await job).toEqual(range(5));
  });

  test('advance runs them between sleeps', () => {
    const engine = inline();
    const job = engine.start(function* () {
      return [yield new Task(echo, 1), yield sleep(10), yield new Task(echo, 2), yield sleep(10)];
    });
    engine.advance(20);
    expect(job.result).toEqual([1, 10, 2, 10]);
  });

  test('clone arguments and results', async () => {
    const engine = inline();
    const [given, kept] = [{ list: [1], bytes: Buffer.from('a') }, { n: 1 }];
    const [seen, result] = await engine.start([
      new Task((data) => (data.list.push(2), data), given),
      new Task(() => kept),
    ]);
    expect([given.list, seen]).toStrictEqual([[1], { list: [1, 2], bytes: Buffer.from('a') }]);
    expect(result).toEqual(kept);
    expect(result).not.toBe(kept);
  });

  test('fail as they would in a worker', async () => {
    const engine = inline();
    await expect(engine.start(new Task(echo, 1, { f() {} }))).rejects.toThrow(/Argument 2 .*\.f/);
    await expect(engine.start(new Task(() => () => {}))).rejects.toThrow(CloneError);
    expect(await failure(engine.start(new Task(raise, 'text')))).toMatchObject({ code: 'ERR_THROWN_VALUE' });
  });

  test('a cancelled one never starts, and one that is awaiting does not hold up the rest', () => {
    const engine = inline();
    const ran = [];
    const stuck = engine.start(new Task(() => new Promise(() => {})));
    engine.advance(0);
    range(2, (i) => engine.start(new Task(() => ran.push(i))))[0].cancel();
    stuck.cancel();
    engine.advance(0);
    expect(ran).toEqual([1]);
  });
});
