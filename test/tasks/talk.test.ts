import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  Channel,
  CloneError,
  confirmDialog,
  DedicatedWorker,
  GTask,
  gui,
  MultiTask,
  ProcessTask,
  sleep,
  sleepForever,
  Task,
  TaskTimeoutError,
  Topic,
  WorkerCrashError,
} from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as work from '../fixtures/work.js';
import { failure, headless, manual, range } from '../support/engine.js';
import { folderWith, script } from '../support/project.js';

const PLACES = [
  ['a thread', Task, {}],
  ['a process', ProcessTask, {}],
  ['a GTask', GTask, {}],
  ['an inline task', Task, { tasks: 'inline' }],
];

describe.each(PLACES)('in %s', (_, Kind, options) => {
  const engine = () => headless(options);
  const read = (task, body) =>
    engine().start(function* () {
      yield* body(yield* task.stream());
    });

  test('progress comes once a frame at most, and its last value before the result', async () => {
    const seen = [];
    const count = new Kind(function () {
      for (let i = 1; i <= 200_000; i++) this.progress(i);
      return 'result';
    });
    seen.push(await manual(options).start(count.with({ onProgress: (value) => seen.push(value) })));
    expect(seen).toEqual([200_000, 'result']);
  });

  test('an error in onProgress fails the task', async () => {
    const task = new Kind(function () {
      this.progress(1);
    }).with({
      onProgress() {
        throw new Error('boom');
      },
    });
    await expect(engine().start(task)).rejects.toThrow('boom');
  });

  test('a timeout throws, and tells the task', async () => {
    const folder = folderWith();
    const host = manual(options);
    const job = host.start(new Kind(work.awaitAbort, folder).with({ timeout: 20 }));
    const error = failure(job);
    await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
    await expect.poll(() => (host.advance(20), job.state)).toBe('failed');
    expect(await error).toBeInstanceOf(TaskTimeoutError);
    await expect.poll(() => existsSync(join(folder, 'stopped'))).toBe(true);
  });

  test("a generator's values all arrive, in order", async () => {
    let values;
    await read(new Kind(work.countUp, folderWith(), 20_000), function* (stream) {
      values = yield* stream.toArray();
    });
    expect(values).toEqual(range(20_000));
  });

  test("an async generator's error comes after its values", async () => {
    const seen = [];
    const task = new Kind(async function* () {
      yield 1;
      await Promise.resolve();
      yield Buffer.from('b');
      throw new RangeError('boom');
    });
    await expect(read(task, (stream) => stream.forEach((value) => seen.push(value)))).rejects.toThrow(
      RangeError,
    );
    expect(seen).toStrictEqual([1, Buffer.from('b')]);
  });

  test.each(['paused', 'slow'])(
    "a %s reader holds the producer up, and closing runs the producer's finally",
    async (how) => {
      const folder = folderWith();
      await read(new Kind(work.countUp, folder), function* (stream) {
        for (let i = 0; i < 1000; i++) yield* stream.next();
        if (how === 'paused') stream.pause();
        yield* sleep(200);
        stream.close();
      });
      await expect.poll(() => existsSync(join(folder, 'stopped'))).toBe(true);
      expect(Number(readFileSync(join(folder, 'stopped'), 'utf8'))).toBeLessThan(1000 + 3 * 128);
    },
  );

  test('an error in the reader stops the producer', async () => {
    const folder = folderWith();
    await expect(
      read(new Kind(work.countUp, folder), (stream) =>
        stream.forEach(() => {
          throw new Error('boom');
        }),
      ),
    ).rejects.toThrow('boom');
    await expect.poll(() => existsSync(join(folder, 'stopped'))).toBe(true);
  });

  test('stream() on a function that is no generator says so', async () => {
    await expect(read(new Kind(work.add, 1, 2), (stream) => stream.toArray())).rejects.toThrow(
      'needs a generator function',
    );
  });

  test('gui(fn) runs on the GUI thread, and gives its result or its error', async () => {
    const task = new Kind(
      async (here, { fail }) => [
        await here(),
        await fail('boom').catch((error) => error instanceof RangeError && error.message),
      ],
      gui(work.where),
      {
        fail: gui((text) => {
          throw new RangeError(text);
        }),
      },
    );
    expect(await engine().start(task)).toEqual([work.where(), 'boom']);
  });

  test.each(['generator', 'handler'])(
    'a %s given to gui() can ask the user, and is cancelled with the task',
    async (form) => {
      const host = engine();
      const question = function* (text) {
        return yield* confirmDialog(text);
      };
      const task = new Kind(
        async (ask) => [await ask('First?'), await ask('Second?')],
        gui(form === 'handler' ? host.async(question) : question),
      );
      host.answer(true);
      host.answer(false);
      expect(await host.start(task)).toEqual([true, false]);
      const job = host.start(task);
      await expect.poll(() => host.openDialog?.text).toBe('First?');
      job.cancel();
      expect(host.openDialog).toBeUndefined();
    },
  );

  test('a Channel carries items between jobs and tasks, both ways, and holds a writer up', async () => {
    const [input, output] = [new Channel({ capacity: 2 }), new Channel({ capacity: 0 })];
    const double = async (from, to) => {
      for await (const n of from) await to.put(n * 2);
      to.close();
    };
    let written = 0;
    const host = engine();
    const job = host.start([
      new Kind(double, input, output),
      (function* () {
        for (; written < 300; written++) yield* input.put(written);
        input.close();
      })(),
    ]);
    expect(await output.get()).toBe(0);
    await host.start(sleep(30));
    expect(written).toBeLessThanOrEqual(4);
    expect(await host.start(output.stream().toArray())).toEqual(range(299, (i) => 2 * i + 2));
    await job;
  });

  test("a cancelled task's get takes no item", async () => {
    const [channel, host] = [new Channel(), engine()];
    let waiting = false;
    const job = host.start(
      new Kind(
        (from, say) => Promise.all([from.get(), say()]),
        channel,
        gui(() => (waiting = true)),
      ),
    );
    await expect.poll(() => waiting).toBe(true);
    job.cancel();
    await channel.put('kept');
    expect(await channel.get()).toBe('kept');
  });

  test('a gui() call that is left waiting is cancelled when the task ends', async () => {
    let stopped = false;
    const wait = gui(function* () {
      try {
        yield* sleepForever();
      } finally {
        stopped = true;
      }
    });
    expect([await engine().start(new Kind((call) => (call(), 'done'), wait)), stopped]).toEqual([
      'done',
      true,
    ]);
  });

  test('a Topic gives each value to every subscriber, on either side', async () => {
    const [topic, host] = [new Topic(), engine()];
    let ready = 0;
    const listen = async (news, say) => {
      const [stream, heard] = [news.subscribe(), []];
      await say();
      for await (const value of stream) heard.push(value);
      return heard;
    };
    const listeners = host.start([
      ...range(
        2,
        () =>
          new Kind(
            listen,
            topic,
            gui(() => ready++),
          ),
      ),
      topic.subscribe().toArray(),
    ]);
    await expect.poll(() => ready).toBe(2);
    topic.publish('from the GUI');
    await host.start(
      new Kind((news) => {
        for (let i = 0; i < 200; i++) news.publish(i);
        news.close();
      }, topic),
    );
    expect(await listeners).toEqual(range(3, () => ['from the GUI', ...range(200)]));
  });
});

describe.each([
  [Task, false],
  [ProcessTask, true],
])('%o', (Kind, process) => {
  test('progress arrives from a busy loop, and from just before a blocking call', async () => {
    const folder = folderWith();
    const task = new Kind(function (path) {
      const { existsSync: exists } = globalThis.process.getBuiltinModule('node:fs');
      for (let i = 0; !exists(`${path}/loop`); i++) this.progress('loop');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      this.progress('first');
      this.progress('block');
      while (!exists(`${path}/block`));
    }, folder);
    await headless().start(task.with({ onProgress: (name) => work.mark(folder, name) }));
    expect(existsSync(join(folder, 'block'))).toBe(true);
  });

  test('time in the queue does not count against a timeout', async () => {
    const engine = manual({ maxThreads: 1, maxProcesses: 1 });
    const folder = folderWith();
    const job = engine.start([
      new Kind(work.mark, folder, 'first', 'go'),
      new Kind(work.add, 1, 2).with({ timeout: 10 }),
    ]);
    await expect.poll(() => existsSync(join(folder, 'first'))).toBe(true);
    engine.advance(1000);
    work.mark(folder, 'go');
    expect(await job).toEqual(['first', 3]);
  });

  test.each(['timeout', 'cancel'])(
    'after a %s, killAfter ends an endless loop, and the pool goes on',
    async (how) => {
      const engine = manual({ maxThreads: 1, maxProcesses: 1 });
      const folder = folderWith();
      const job = engine.start(
        new Kind(work.mark, folder, 'started', 'never', true).with({
          killAfter: 20,
          timeout: how === 'timeout' ? 50 : undefined,
        }),
      );
      const error = failure(job);
      await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
      if (how === 'cancel') job.cancel();
      await expect.poll(() => (engine.advance(50), job.state)).not.toBe('started');
      expect((await error).name).toBe(how === 'cancel' ? 'Cancelled' : 'TaskTimeoutError');
      expect(await engine.start(new Kind(work.add, 1, 2))).toBe(3);
    },
  );

  test('killAfter spares a task that stops by itself', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const before = await engine.start(new Kind(work.where));
    await failure(
      engine.start(new Kind(work.loopUntilCancelled, folderWith()).with({ timeout: 10, killAfter: 1000 })),
    );
    await engine.start(sleep(1100));
    expect(await engine.start(new Kind(work.where))).toBe(before);
  });

  test('transfer moves a buffer there and back, and copies a slice of a shared block', async () => {
    const [whole, pooled] = [Buffer.alloc(1e6, 1), Buffer.from('small')];
    const task = new Kind(
      function (bytes, slice) {
        this.transfer(bytes);
        globalThis.kept = bytes;
        return [bytes.fill(2), slice];
      },
      whole,
      pooled,
    );
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const [back, slice] = await engine.start(task.with({ transfer: [whole, pooled] }));
    expect([whole.length, back.equals(Buffer.alloc(1e6, 2)), `${pooled} ${slice}`]).toEqual([
      0,
      true,
      'small small',
    ]);
    expect(await engine.start(new Kind(() => globalThis.kept.length))).toBe(0);
    await expect(engine.start(task.with({ transfer: [whole] }))).rejects.toThrow('moved already');
  });

  test('what cannot cross in mid-task is an error there, and a generator without stream() says so', async () => {
    const engine = headless();
    const attempt = (call, value) => call(value ?? (() => {})).catch((error) => error.code);
    expect(
      await engine.start([
        new Kind(
          attempt,
          gui(() => 1),
        ),
        new Kind(
          attempt,
          gui(() => () => {}),
          1,
        ),
      ]),
    ).toEqual(['ERR_CLONE', 'ERR_CLONE']);
    await expect(
      engine.start(function* () {
        yield* (yield* new Kind(function* () {
          yield () => {};
        }).stream()).toArray();
      }),
    ).rejects.toThrow(CloneError);
    await expect(engine.start(new Kind(work.countUp, '.', 1))).rejects.toThrow('task.stream()');
    await expect(engine.start(new Kind(work.echo, [new Channel()]))).rejects.toThrow('Channel');
  });

  describe('on a DedicatedWorker', () => {
    function dedicated(options) {
      const executor = new DedicatedWorker({ process, gracePeriod: 50, ...options });
      onTestFinished(() => executor.close());
      const engine = headless();
      const task = (fn, ...args) => new Task(fn, ...args).with({ executor });
      return { executor, engine, task, call: (...words) => engine.start(task(...words)) };
    }

    test("calls start in order, in one place, and share its module's state", async () => {
      const { engine, task, call } = dedicated();
      const [first, many, last] = [
        call(work.remember, 'first'),
        engine.start(new MultiTask(range(600, (i) => task(work.remember, i)))),
        call(work.remember, 'last'),
      ];
      expect([await first, (await many).length, await last]).toEqual([
        ['first'],
        600,
        ['first', ...range(600), 'last'],
      ]);
      expect((await call(work.where)).startsWith(`${globalThis.process.pid}/`)).toBe(!process);
    });

    test('one that waits, for a later call or for the GUI, does not hold up the rest', async () => {
      const { call, task } = dedicated();
      const waiting = call(work.waitForRelease);
      expect(
        await call(
          (add) => add(),
          gui(() => task(work.add, 1, 2)),
        ),
      ).toBe(3);
      await call(work.releaseWith, 'released');
      expect(await waiting).toBe('released');
    });

    test('cancelling one tells it alone, and an uncaught error costs no state', async () => {
      const errors = [];
      const { call } = dedicated({ onError: (error) => errors.push(error.cause.message) });
      const folder = folderWith();
      const [cancelled, waiting] = [call(work.awaitAbort, folder), call(work.waitForRelease)];
      await call(work.remember, 1);
      cancelled.cancel();
      await expect.poll(() => existsSync(join(folder, 'stopped'))).toBe(true);
      await expect(call(() => void Promise.reject(new Error('own')))).rejects.toThrow(WorkerCrashError);
      await call(
        () =>
          void setTimeout(() => {
            throw new Error('stray');
          }, 20),
      );
      await expect.poll(() => errors).toEqual(['stray']);
      await call(work.releaseWith, 'still here');
      expect([await waiting, await call(work.remember, 2)]).toEqual(['still here', [1, 2]]);
    });

    test('a crash fails the calls that had begun, and the next starts afresh', async () => {
      const { call } = dedicated();
      const jobs = [
        call(work.remember, 1),
        call(work.waitForRelease),
        call(work.markOrExit, '', '', true),
        call(work.remember, 2),
      ];
      expect(await Promise.all(jobs.map((job) => job.catch((error) => error.code)))).toEqual([
        expect.anything(),
        'ERR_WORKER_CRASH',
        'ERR_WORKER_CRASH',
        [2],
      ]);
    });

    test.each([50_000, Infinity])(
      'close() finishes the calls that it has, within %d ms',
      async (gracePeriod) => {
        const { executor, call } = dedicated({ gracePeriod });
        const jobs = range(3, (i) => call(work.remember, i));
        await executor.close();
        expect(jobs.at(-1).result).toEqual([0, 1, 2]);
      },
    );

    test('close() ends a call that outlasts the grace period, and refuses more', async () => {
      const { executor, call } = dedicated();
      const stuck = failure(call(work.waitForRelease));
      await call(work.add, 1, 1);
      await executor.close();
      expect((await stuck).code).toBe('ERR_ENGINE_CLOSED');
      await expect(call(work.add, 1, 1)).rejects.toThrow('is closed');
    });

    test.each(['', 'async'])('if its %s onError throws, both errors are printed', async (kind) => {
      const { code, stderr } = await script(`import { DedicatedWorker, sleep, start, Task } from 'async-gui';
        let reported = false;
        const onError = ${kind} () => { reported = true; throw new Error('second'); };
        const executor = new DedicatedWorker({ process: ${process}, onError });
        await start(new Task(() => void setTimeout(() => { throw new Error('first'); })).with({ executor }));
        while (!reported) await start(sleep(10));`);
      expect(code).toBe(0);
      expect(stderr).toMatch(/first[^]*second/);
    });

    test('a program that never closes it exits, after a call that awaits', async () => {
      const result = await script(`import { DedicatedWorker, start, Task } from 'async-gui';
        const slow = () => new Promise((resolve) => setTimeout(resolve, 100, 'done'));
        start(new Task(slow).with({ executor: new DedicatedWorker({ process: ${process} }) })).then(console.log);`);
      expect(result).toEqual({ code: 0, stdout: 'done\n', stderr: '' });
    });
  });
});

test.each([
  ['an array', (tasks) => tasks],
  [
    'a generator',
    function* (tasks) {
      yield* tasks;
    },
  ],
])('a MultiTask of %s counts done, failed and total', async (_, source) => {
  const seen = [];
  const tasks = range(3000, (i) => new Task(work.failIf, i % 1000 === 0, i));
  await headless().start(
    new MultiTask(source(tasks), { skipErrors: true, onProgress: (counts) => seen.push(counts) }),
  );
  expect(seen.at(-1)).toEqual({ done: 2997, failed: 3, total: 3000 });
  expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).toSorted((a, b) => a - b));
});

test('a value published from inside a publish comes second for every subscriber', () => {
  const [topic, engine, seen] = [new Topic(), manual(), []];
  engine.start(topic.subscribe().forEach((value) => value === 1 && topic.publish(2)));
  engine.start(topic.subscribe().forEach((value) => seen.push(value)));
  topic.publish(1);
  expect(seen).toEqual([1, 2]);
});

test.each([
  [{ timeout: -1 }],
  [{ killAfter: NaN }],
  [{ onProgress: 1 }],
  [{ transfer: [{}] }],
  [{ transfer: new ArrayBuffer(1) }],
])('with(%o) throws', (options) => {
  expect(() => new Task(work.add).with(options)).toThrow(`"${Object.keys(options)[0]}"`);
});
