import { createSecretKey } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { BlockList } from 'node:net';
import { join, resolve as absolute } from 'node:path';
import {
  CloneError,
  GTask,
  InvalidArgumentError,
  MultiTask,
  ProcessTask,
  registerError,
  runInExecutor,
  runInThread,
  start,
  Task,
  ThrownValueError,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import * as work from '../fixtures/work.js';
import { failure, headless, range } from '../support/engine.js';
import { folderWith } from '../support/project.js';

const { add, echo, mark, where } = work;

test('a Task runs in another thread, a ProcessTask in another process, and the handler and a GTask here', async () => {
  const places = await headless().start(function* () {
    return [yield* new Task(where), yield* new ProcessTask(where), yield* new GTask(where), where()];
  });
  const [thread, child, local, handler] = places.map((place) => place.split('/').map(Number));
  expect(thread[0]).toBe(process.pid);
  expect(thread[1]).not.toBe(handler[1]);
  expect(child[0]).not.toBe(process.pid);
  expect([local, handler].map((place) => place.join('/'))).toEqual([where(), where()]);
});

test.each([0, 1, 2, 3])(
  'a task with %d arguments shows them and passes them, as does its copy',
  async (count) => {
    const args = [undefined, 'b', 'c'].slice(0, count);
    const task = new Task((...given) => given, ...args);
    expect(await headless().start([task, task.with({ timeout: 60_000 })])).toStrictEqual([args, args]);
    expect(task.args).toStrictEqual(args);
    expect(task.args).toBe(task.args);
  },
);

describe.each([Task, ProcessTask])('%o', (Kind) => {
  // These use the shared pools, as a job with no engine does.
  const run = (fn, ...args) => start(new Kind(fn, ...args));

  test('runs each time that it is yielded, and awaits an async function', async () => {
    const task = new Kind(async (n) => n * 2, 21);
    expect(
      await start(function* () {
        return [yield task, yield* task];
      }),
    ).toEqual([42, 42]);
  });

  test('values cross by structured clone, and a Buffer stays a Buffer', async () => {
    const value = {
      scalars: [undefined, null, -0, NaN, 10n ** 30n, '日本語😀\0\ud800'],
      objects: [new Date(5), /a/gi, new Float64Array([1.5]), new Uint8Array([1]), new ArrayBuffer(2)],
      nested: new Map([[Buffer.from('key'), new Set([Buffer.from('item')])]]),
      empty: Buffer.alloc(0),
    };
    value.self = value;
    const back = await run(echo, value);
    expect(back).toStrictEqual(value);
    expect(back.self).toBe(back);
    expect(await run((bytes) => Buffer.isBuffer(bytes) && bytes.toString(), Buffer.from('hi'))).toBe('hi');
  });

  test('a slice of a large Buffer crosses without the rest, and a large one whole', async () => {
    const large = Buffer.alloc(20e6, 'abc');
    expect(await run(({ part }) => part.buffer.byteLength, { part: large.subarray(5, 15) })).toBe(10);
    expect((await run(echo, large)).equals(large)).toBe(true);
  });

  test('tasks that are given the same object each get their own copy', async () => {
    const shared = { count: 0 };
    const bump = (data) => ++data.count;
    expect(new Set(await start(new MultiTask(range(2000, () => new Kind(bump, shared)))))).toEqual(
      new Set([1]),
    );
  });

  test('an argument that cannot be cloned fails that task alone, and is named', async () => {
    const skipped = [];
    const tasks = range(500, (i) => new Kind(add, i, i === 300 ? { options: { onDone() {} } } : 0));
    const results = await start(
      new MultiTask(tasks, { skipErrors: true, onSkip: (error) => skipped.push(error) }),
    );
    expect(results).toEqual(range(500).filter((i) => i !== 300));
    expect(skipped).toEqual([expect.any(CloneError)]);
    expect(skipped[0].message).toMatch('Argument 2 of the task add() cannot be cloned (at .options.onDone)');
    await expect(run(echo, Symbol('s'))).rejects.toThrow('Argument 1');
  });

  test('so does one that would arrive as an empty object', async () => {
    await expect(run(echo, { from: new URL('file:///a') })).rejects.toThrow(
      /Argument 1 .*\(at \.from\).*URL/,
    );
    await expect(run(echo, AbortSignal.abort())).rejects.toThrow(CloneError);
  });

  test.each([
    ['URL', () => new URL('file:///a')],
    ['URLSearchParams', () => new URLSearchParams('a=1')],
    ['Headers', () => new Headers({ a: '1' })],
    ['Response', () => new Response('a')],
    ['FormData', () => new FormData()],
    ['ReadableStream', () => new ReadableStream()],
    ['TextDecoder', () => new TextDecoder()],
    ['MIMEType', async () => new (await import('node:util')).MIMEType('text/plain')],
    [
      'Secret',
      () =>
        new (class Secret {
          #n = 1;
          get n() {
            return this.#n;
          }
        })(),
    ],
  ])('a %s is refused in both directions, on every Node', async (name, make) => {
    await expect(run(echo, [await make()])).rejects.toThrow(new RegExp(`^Argument 1 .*This ${name} `));
    await expect(run(make)).rejects.toThrow(new RegExp(`^The result .*This ${name} `));
  });

  test.each([
    ['Blob', () => new Blob(['abc']), (blob) => blob.size === 3],
    ['KeyObject', () => createSecretKey('abc', 'utf8'), (key) => key.symmetricKeySize === 3],
    [
      'CryptoKey',
      () => crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, true, ['sign']),
      (key) => key.type === 'secret',
    ],
    ['BlockList', () => new BlockList(), (list) => Array.isArray(list.rules)],
  ])('a %s crosses whole to a thread, and is refused by a process', async (name, make, isWhole) => {
    // A value with a Buffer in it is packed in another way.
    for (const beside of [0, Buffer.from('a')]) {
      const job = run(echo, { host: await make(), beside });
      if (Kind === Task) expect(isWhole((await job).host)).toBe(true);
      else
        await expect(job).rejects.toThrow(
          `(at .host): This ${name} can be sent to a thread, but not to a process`,
        );
    }
  });

  test("an error's field that cannot cross arrives as its description", async () => {
    const error = await failure(
      run(() => {
        throw Object.assign(new Error('lost'), { url: new URL('file:///a'), body: new Blob(['abc']) });
      }),
    );
    expect(error.url).toMatch('URL');
    expect(error.body).toEqual(Kind === Task ? expect.any(Blob) : expect.stringContaining('Blob'));
  });

  test('a result that is nested too deeply fails alone, and the others keep their own', async () => {
    const nested = (depth) => {
      let value = depth;
      for (let i = 0; i < depth; i++) value = { value };
      return depth > 100 ? value : depth;
    };
    const depths = range(400, (i) => (i === 350 ? 1_100_000 : i % 100));
    const results = await Promise.all(depths.map((depth) => run(nested, depth).catch((error) => error)));
    expect(results.toSpliced(350, 1)).toEqual(depths.toSpliced(350, 1));
    expect(results[350]).toBeInstanceOf(CloneError);
    expect(results[350].message).toMatch('over a million levels deep');
  });

  test("a program's own class named Cancelled is an error like any other", async () => {
    const job = run(() => {
      throw new (class Cancelled extends Error {})('mine');
    });
    await expect(job).rejects.toThrow('mine');
    expect(job.state).toBe('failed');
  });

  test('follows the working directory', async () => {
    const [before, folder] = [await run(() => process.cwd()), folderWith()];
    process.chdir(folder);
    const after = await run(() => process.cwd()).finally(() => process.chdir(before));
    expect([after, await run(() => process.cwd())]).toEqual([folder, before]);
  });

  test('a result that cannot be cloned fails that task alone', async () => {
    await expect(run(() => ({ list: [new WeakMap()] }))).rejects.toThrow(
      /result .* cannot be cloned \(at \.list\[0\]\)/,
    );
    expect(await run(add, 1, 1)).toBe(2);
  });

  test("an error keeps its built-in class, fields and cause, and the worker's stack, then the handler's", async () => {
    const error = await failure(
      start(function* onSave() {
        yield new Kind(work.throwDiskError);
      }),
    );
    expect(error).toBeInstanceOf(RangeError);
    expect(error).toMatchObject({ name: 'DiskError', message: 'disk is full', code: 'E_DISK' });
    expect(error.free.bytes).toStrictEqual(Buffer.from('ab'));
    expect(error.cause).toBeInstanceOf(TypeError);
    expect(error.cause.code).toBe('E_INNER');
    expect(Object.keys(error)).toEqual(['name', 'code', 'free']);
    expect(error.stack).toMatch(/throwDiskError \(.*work\.js[^]*at onSave \(.*task\.test\.ts/);
    expect(await failure(run(readFileSync, '/no/such/file'))).toMatchObject({
      code: 'ENOENT',
      path: absolute('/no/such/file'),
    });
  });

  test('registerError makes instanceof hold', async () => {
    class QuotaError extends Error {}
    const overQuota = () => {
      throw new (class QuotaError extends Error {})('full');
    };
    registerError(QuotaError);
    expect(await failure(run(overQuota))).toBeInstanceOf(QuotaError);
    expect(() => registerError(Map)).toThrow(InvalidArgumentError);
  });

  test('an error arrives whatever it holds', async () => {
    const error = await failure(
      run(() => {
        const thrown = new AggregateError([new DOMException('stop', 'AbortError')], 'many');
        throw Object.assign(thrown, { self: thrown, retry() {} });
      }),
    );
    expect(error).toBeInstanceOf(AggregateError);
    expect([error.self, error.retry, error.errors[0].name]).toEqual([
      error,
      '[Function: retry]',
      'AbortError',
    ]);
  });

  test.each([['text'], [undefined]])('a thrown %o becomes an error that names the task', async (value) => {
    const error = await failure(run(work.raise, value));
    expect(error).toBeInstanceOf(ThrownValueError);
    expect(error).toMatchObject({ value, message: expect.stringContaining('The task raise() threw') });
  });

  test.each([work.loopUntilCancelled, work.awaitAbort])(
    'cancelling frees the job at once, and tells %o',
    async (fn) => {
      const folder = folderWith();
      const job = run(fn, folder);
      await expect.poll(() => existsSync(join(folder, 'started'))).toBe(true);
      job.cancel();
      expect(job.cancelled).toBe(true);
      await expect.poll(() => existsSync(join(folder, 'stopped'))).toBe(true);
    },
  );

  test('a running task is not killed by cancelling, and those in its batch never start', async () => {
    const engine = headless({ maxThreads: 1, maxProcesses: 1 });
    const [warmUp, folder] = [folderWith(), folderWith()];
    await engine.start(range(200, () => new Kind(mark, warmUp, 'x'))); // quick, so that the next are batched
    const job = engine.start([
      new Kind(mark, folder, 'a'),
      new Kind(mark, folder, 'slow', 'go'),
      ...range(50, () => new Kind(mark, folder, 'never')),
    ]);
    await expect.poll(() => existsSync(join(folder, 'slow'))).toBe(true);
    job.cancel();
    mark(folder, 'go');
    await engine.start(new Kind(where));
    expect(['slow.done', 'never'].map((name) => existsSync(join(folder, name)))).toEqual([true, false]);
  });
});

test.each([Task, ProcessTask, GTask])('%o refuses what is not a function', (Kind) => {
  expect(() => new Kind(add(1, 2))).toThrow(`not new ${Kind.name}(fn(...args))`);
  expect(() => new Kind(undefined)).toThrow(InvalidArgumentError);
});

describe('GTask', () => {
  test('takes closures, and clones nothing', async () => {
    const thing = { method() {} };
    expect(await start(new GTask(async (given) => given === thing && thing, thing))).toBe(thing);
  });

  test('gets a signal, and its late failure is dropped', async () => {
    let signal;
    const job = headless().start(
      new GTask(function () {
        ({ signal } = this);
        return new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Error('late'))));
      }),
    );
    job.cancel();
    expect(signal.aborted).toBe(true);
  });
});

describe('Executor', () => {
  test('gets the work of a configured copy, and its cancellation', async () => {
    const log = [];
    const executor = {
      submit(call) {
        log.push(call);
        return () => log.push('cancelled');
      },
    };
    const task = new ProcessTask(add, 1, 2);
    const copy = task.with({ executor });
    const [first, second] = [start(copy), start(copy)];
    log[0].resolve(log[0].fn(...log[0].args) * 10);
    second.cancel();
    expect([first.result, log.length, log[2]]).toEqual([30, 3, 'cancelled']);
    expect(copy).toBeInstanceOf(ProcessTask);
    expect(await start(task)).toBe(3);
  });

  test('what it throws fails the task', async () => {
    const executor = {
      submit() {
        throw new Error('offline');
      },
    };
    await expect(start(new Task(add).with({ executor }))).rejects.toThrow('offline');
  });

  test('with() checks its options', () => {
    expect(() => new Task(add).with({ executer: {} })).toThrow('no option "executer"');
    expect(() => new Task(add).with({ executor: {} })).toThrow('submit');
  });
});

test("runInThread and runInExecutor give a function's result, and throw its error", async () => {
  const executor = { submit: ({ fn, args, resolve }) => resolve(-fn(...args)) };
  expect(await start([runInThread(add, 1, 2), runInExecutor(executor, add, 1, 2)])).toEqual([3, -3]);
  await expect(start(runInThread(work.failIf, true, 'here'))).rejects.toThrow('failed here');
  expect(() => runInExecutor(undefined, add)).toThrow('submit');
});
