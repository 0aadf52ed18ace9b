import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import {
  animAttrs,
  Channel,
  confirmDialog,
  DedicatedWorker,
  event,
  events,
  failAfter,
  GTask,
  gui,
  InvalidStateError,
  LimitError,
  Lock,
  MultiTask,
  ProcessTask,
  sleep,
  sleepForever,
  start,
  Task,
  TaskTimeoutError,
  until,
} from 'async-gui';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { add, block, countUp, echo, mark } from '../../fixtures/work.js';
import { failure, headless, manual, range } from '../../support/engine.js';
import { folderWith, script } from '../../support/project.js';

const HOUR = 3_600_000;

describe.each(['workers', 'inline'])('runUntilIdle, with tasks: %s', (tasks) => {
  test('skips sleeps, and waits for all real work between them', async () => {
    const engine = manual({ tasks });
    const executor = new DedicatedWorker();
    const work = [
      new Task(block, 30),
      new ProcessTask(add, 1, 2),
      new Task(block, 30).with({ executor }),
      new GTask(() => setTimeout(30)),
      new MultiTask(range(5000, (i) => new Task(add, i, 1))),
      new Task(add, 1, 2).with({ executor: { submit: ({ resolve }) => void setTimeout(30).then(resolve) } }),
      () => until(readFile(import.meta.filename)),
      () => start(sleep(30)),
      () => start(new Task(block, 30)),
      function* () {
        yield* (yield* new Task(countUp, folderWith(), 3000).stream()).toArray();
      },
    ];
    const times = [];
    const job = engine.start(function* () {
      for (const step of work) {
        // If the clock moved on too soon, this would fail.
        yield* failAfter(1, typeof step === 'function' ? step : () => step);
        yield* sleep(HOUR);
        times.push(engine.clock.currentTime / HOUR);
      }
    });
    await engine.runUntilIdle();
    expect([job.state, times]).toEqual(['finished', range(work.length, (i) => i + 1)]);
    await executor.close();
  });

  test('stops for a click and for an answer, also one that a task has asked for', async () => {
    const engine = manual({ tasks, maxThreads: 1 });
    const button = engine.createWidget();
    const job = engine.start(function* () {
      yield* event(button, 'clicked');
      yield* sleep(HOUR);
      return yield* new Task(
        async (ask) => [await ask('one'), await ask('two')],
        gui(function* (text) {
          yield* sleep(HOUR);
          return yield* confirmDialog(text);
        }),
      );
    });
    await engine.runUntilIdle();
    expect(engine.clock.currentTime).toBe(0);
    button.emit('clicked');
    for (const text of ['one', 'two']) {
      await engine.runUntilIdle();
      expect(engine.openDialog.text).toBe(text);
      engine.answer(text === 'one');
    }
    await engine.runUntilIdle();
    expect([job.result, engine.clock.currentTime]).toEqual([[true, false], 3 * HOUR]);
  });

  test('waits for a stream that an async function reads', async () => {
    const engine = manual({ tasks });
    async function* slowly() {
      for (const n of [1, 2]) yield await new Promise((resolve) => globalThis.setTimeout(resolve, 20, n));
    }
    const job = engine.start(function* () {
      const stream = yield* new Task(slowly).stream();
      return yield (async (values) => {
        for await (const value of stream) values.push(value);
        return values;
      })([]);
    });
    await engine.runUntilIdle();
    expect(job.result).toEqual([1, 2]);
  });

  test('stops for a task that waits for a channel, or for its reader', async () => {
    const engine = manual({ tasks });
    const channel = new Channel();
    const job = engine.start(new Task((items) => items.get(), channel));
    const reader = engine.start(function* () {
      yield* new Task(countUp, folderWith()).stream();
      yield* sleepForever();
    });
    await engine.runUntilIdle();
    engine.start(channel.put(7));
    await engine.runUntilIdle();
    expect([job.result, reader.state]).toEqual([7, 'started']);
  });
});

test('it sees what an async handler awaits', async () => {
  const engine = manual();
  const [button, channel, log] = [engine.createWidget(), new Channel(), []];
  engine.async(async () => {
    await setTimeout(20);
    await engine.start(sleep(HOUR));
    log.push(await confirmDialog('Sure?'));
    await setTimeout(20);
    log.push(await channel.get());
    for await (const click of events(button, 'clicked')) log.push(await setTimeout(20, click));
  })();
  for (const help of [
    () => engine.answer(true),
    () => engine.start(channel.put(1)),
    () => button.emit('clicked', 2),
  ]) {
    await engine.runUntilIdle();
    help();
  }
  await engine.runUntilIdle();
  expect([log, engine.clock.currentTime]).toEqual([[true, 1, 2], HOUR]);
  button.destroy();
});

test("a job's promise stands for that job, and for no later promise", async () => {
  const engine = manual({ tasks: 'inline' });
  const job = engine.start(function* () {
    engine.start(sleepForever()).catch(() => {});
    yield* failAfter(1, () => setTimeout(20));
    engine.start(sleepForever()).catch(() => {});
    yield setTimeout(20);
    yield* new Task(setTimeout, 20);
    const times = [engine.clock.currentTime];
    yield engine
      .start(sleep(HOUR))
      .then(() => {})
      .finally(() => {});
    yield Promise.all([engine.start(sleep(HOUR)), engine.start(sleep(1))]);
    yield* new GTask(async () => await engine.start(sleep(HOUR)).catch(() => {}));
    return [...times, engine.clock.currentTime];
  });
  await engine.runUntilIdle();
  expect(job.result).toEqual([0, 3 * HOUR]);
});

test('the clean-up after a cancelled async function waits for what that does', async () => {
  const engine = manual();
  const nap = async () => void (await engine.start(sleep(HOUR)));
  const jobs = [
    engine.start(new Lock().hold(nap)),
    engine.start(async function* () {
      yield await nap();
    }),
  ];
  for (const job of jobs) job.cancel();
  await engine.runUntilIdle();
  expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'cancelled']);
});

test('it does not wait for a task that has been cancelled, and has failures reported', async () => {
  const engine = manual();
  const folder = folderWith();
  const job = engine.start(new Task(mark, folder, 'started', 'never'));
  await expect.poll(() => readdirSync(folder)).toEqual(['started']);
  job.cancel();
  engine.start(function* () {
    yield* sleep(5);
    throw new Error('late');
  });
  await engine.runUntilIdle();
  expect(engine.errors.splice(0).map(({ message }) => message)).toEqual(['late']);
});

test('sleeps that never end are an error with the job tree', async () => {
  const engine = manual();
  engine.start(function* spinner() {
    for (;;) yield* sleep(100);
  });
  const error = await failure(engine.runUntilIdle());
  expect([error instanceof LimitError, error.message.split('\n').at(-1)]).toEqual([
    true,
    'spinner waits for sleep(100)',
  ]);
  await expect(engine.runUntilIdle({ maxSteps: 3 })).rejects.toThrow('3 times');
});

test('a promise that only the test can settle gets a hint', async () => {
  const { stdout, stderr } = await script(`import { HeadlessEngine } from 'async-gui/headless';
    const engine = new HeadlessEngine({ clock: 'manual' });
    engine.start(function load() { return new Promise((resolve) => process.on('warning', resolve)); });
    await engine.runUntilIdle();
    console.log('idle');`);
  expect([stdout, stderr]).toEqual([
    'idle\n',
    expect.stringMatching(/SLOW_PROMISE.*\nload waits for promise/),
  ]);
});

test('advanceAsync goes so far and no further, with the real work on the way', async () => {
  const engine = manual();
  const [log, ball] = [[], { x: 0 }];
  engine.start(animAttrs(ball, { x: 100 }, { duration: 1000 }));
  engine.start(function* () {
    for (;;) {
      log.push(yield* new Task(echo, engine.clock.currentTime));
      yield setTimeout(5);
      yield* sleep(250);
    }
  });
  await engine.advanceAsync(500);
  expect([log, ball.x, engine.clock.currentTime]).toEqual([[0, 250, 500], 50, 500]);
});

test('it works under fake timers', async () => {
  const engine = manual({ tasks: 'inline' });
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const job = engine.start([sleep(HOUR), new Task(add, 1, 2)]);
  await engine.runUntilIdle();
  expect(job.result).toEqual([HOUR, 3]);
  const { code, stdout } = await script(`import { mock } from 'node:test';
    import { sleep } from 'async-gui';
    import { HeadlessEngine } from 'async-gui/headless';
    mock.timers.enable();
    const engine = new HeadlessEngine({ clock: 'manual' });
    const job = engine.start(sleep(100));
    await engine.runUntilIdle();
    await engine.close();
    console.log(job.result);`);
  expect([code, stdout]).toEqual([0, '100\n']);
});

test('both need a manual clock', async () => {
  const engine = headless();
  await expect(engine.runUntilIdle()).rejects.toThrow('runUntilIdle() needs a manual clock');
  await expect(engine.advanceAsync(1)).rejects.toThrow(InvalidStateError);
  await expect(manual().advanceAsync(-1)).rejects.toThrow('advanceAsync()');
});

describe('held tasks', () => {
  test.each([
    ['parallel', 'slow'],
    ['restart', 'quick'],
  ])('a slow answer comes after a quick one, with overlap: %s', (overlap, last) => {
    const engine = manual({ tasks: 'manual' });
    let shown;
    const search = engine.async(
      function* (text) {
        shown = yield* new Task(echo, text);
      },
      { overlap },
    );
    search('slow');
    search('quick');
    const [slow, quick] = engine.heldTasks;
    expect([slow.name, slow.args, slow.cancelled]).toEqual(['echo', ['slow'], overlap === 'restart']);
    quick.run();
    slow.run();
    expect([shown, engine.heldTasks]).toEqual([last, []]);
    expect(() => slow.run()).toThrow('has been ended already');
  });

  test('they can be given an outcome, keep to maxWorkers, and are cloned', async () => {
    const engine = manual({ tasks: 'manual' });
    const [skipped, value] = [[], { n: 1 }];
    const tasks = [new Task(echo, value), new ProcessTask(echo, 2), new Task(echo, 3)];
    const job = engine.start(
      new MultiTask(tasks, {
        maxWorkers: 2,
        skipErrors: true,
        onSkip: ({ message }) => skipped.push(message),
      }),
    );
    value.n = 0;
    expect(engine.heldTasks.length).toBe(2);
    engine.heldTasks[1].reject(new Error('offline'));
    engine.heldTasks[1].resolve('given');
    engine.heldTasks[0].run();
    expect([job.result, skipped]).toEqual([[{ n: 1 }, 'given'], ['offline']]);
    expect((await failure(engine.start(new Task(echo, () => {})))).name).toBe('CloneError');
  });

  test('one that is a stream is given its values', () => {
    const engine = manual({ tasks: 'manual' });
    const job = engine.start(function* () {
      return yield* (yield* new Task(countUp).stream()).toArray();
    });
    expect(() => engine.heldTasks[0].resolve(1)).toThrow('takes an array of values');
    engine.heldTasks[0].resolve([1, 2]);
    expect(job.result).toEqual([1, 2]);
  });

  test('runUntilIdle leaves them, lets their time run out, and waits for one that has been run', async () => {
    const engine = manual({ tasks: 'manual' });
    const job = engine.start(new Task(setTimeout, 20, 'done'));
    const timedOut = failure(engine.start(new Task(echo).with({ timeout: 5000 })));
    await engine.runUntilIdle();
    expect([job.state, await timedOut]).toEqual(['started', expect.any(TaskTimeoutError)]);
    engine.heldTasks[0].run();
    await engine.runUntilIdle();
    expect(job.result).toBe('done');
    expect(() => manual().heldTasks).toThrow("tasks: 'manual'");
  });
});
