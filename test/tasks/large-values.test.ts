// A large value crosses in pieces while the program goes on, and anything may happen between two of them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Cancelled, CloneError, LimitError, MultiTask, ProcessTask, Task, WorkerCrashError } from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { block, echo, spin, where } from '../fixtures/work.js';
import { failure, headless, range } from '../support/engine.js';
import { folderWith, script } from '../support/project.js';
import { watchWorkers } from '../support/workers.js';

const COUNT = 20_000;
const rows = (count = COUNT) => range(count, (id) => ({ id, name: `row ${id}` }));

/** Rows with a getter among them, which calls `onRead` whenever the sender gets that far. */
function rowsWithHook(onRead, at = COUNT / 2) {
  return rows().with(at, {
    get id() {
      onRead();
      return at;
    },
    name: `row ${at}`,
  });
}

/** Logs each run, and says whether it got all of the rows. */
function checkRows(folder, list, count) {
  process.getBuiltinModule('node:fs').appendFileSync(`${folder}/ran`, 'x');
  return list.length === count && list.every(({ id, name }, i) => id === i && name === `row ${i}`);
}

/** The last row leaves a mark when it is read, which is just before the first piece is sent. */
function makeRows(folder, count) {
  const list = Array.from({ length: count }, (_, id) => ({ id, name: `row ${id}` }));
  const get = () => (process.getBuiltinModule('node:fs').writeFileSync(`${folder}/read`, ''), count - 1);
  Object.defineProperty(list.at(-1), 'id', { get });
  return list;
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

/** Calls `action` in each turn of the loop, until the test ends or the returned function is called. */
function eachTurn(action) {
  let immediate;
  const turn = () => {
    immediate = setImmediate(turn);
    action();
  };
  const stop = () => clearImmediate(immediate);
  immediate = setImmediate(turn);
  onTestFinished(stop);
  return stop;
}

/** An engine whose one worker has started, so that a transfer begins at once. */
async function oneWorker(Kind = Task) {
  const workers = watchWorkers(Kind);
  const engine = headless({ maxThreads: 1, maxProcesses: 1 });
  const run = (fn, ...args) => engine.start(new Kind(fn, ...args));
  const place = await run(where);
  const expectToServe = async () => {
    expect(isDeepStrictEqual(await run(echo, rows(3000)), rows(3000))).toBe(true);
    expect(await run(where)).toBe(place);
  };
  return { engine, run, workers, expectToServe };
}

// These two are the GUI thread's work, which is the same for a process.
describe('the loop turns', () => {
  test('while an argument is read, whatever its shape', async () => {
    const { run } = await oneWorker();
    let turns = 0;
    eachTurn(() => turns++);
    const shapes = {
      array: (items) => items,
      field: (items) => ({ page: { items } }),
      object: (items) => ({ ...items }),
      map: (items) => new Map(items.entries()),
      set: (items) => new Set(items),
      chain: (items) => items.reduce((next, item) => ({ item, next }), null),
    };
    for (const [name, shape] of Object.entries(shapes)) {
      const seen = new Set();
      // Each outlasts a slice, on any machine.
      const slow = () => ({
        get id() {
          seen.add(turns);
          return spin(2);
        },
      });
      await run(() => {}, shape(rows(6000).map((row, i) => (i % 600 === 599 ? slow() : row))));
      expect(seen.size, name).toBeGreaterThanOrEqual(8);
    }
  });

  test('while a result is read', async () => {
    const { run } = await oneWorker();
    // The only way to see the reading from outside: it makes each Date with the global class.
    const seen = new Set();
    let turns = 0;
    eachTurn(() => turns++);
    const job = run(() => Array.from({ length: 20_000 }, (_, i) => (i % 2000 ? { i } : new Date(i))));
    const { Date: RealDate } = globalThis;
    onTestFinished(() => void (globalThis.Date = RealDate));
    globalThis.Date = new Proxy(RealDate, {
      construct: (_, args) => (seen.add(turns), spin(2), new RealDate(...args)),
    });
    expect(await job).toHaveLength(20_000);
    expect(seen.size).toBeGreaterThanOrEqual(9);
  });
});

describe('an argument that changes while it is sent', () => {
  /** Makes the reading outlast its first slice, on any machine. */
  const pause = {
    get field() {
      return void spin(3);
    },
  };

  /** Sends a value that `change` alters in each turn. The task must see what `summarize` gave after one of them. */
  async function expectRealState(value, change, summarize) {
    const { run } = await oneWorker();
    await run(summarize, value);
    const states = [summarize(value)];
    const stop = eachTurn(() => {
      if (change(value, states.length) !== false) states.push(summarize(value));
    });
    const seen = await run(summarize, value, pause, range(COUNT), { ...pause }, new Set([pause]));
    stop();
    expect(states).toContainEqual(seen);
  }

  test('a buffer in transfer that is moved away meanwhile fails the task, and does not arrive empty', async () => {
    const { engine, run } = await oneWorker();
    const buffer = new ArrayBuffer(100_000);
    let readings = 0;
    const list = rowsWithHook(() => {
      spin(3);
      if (++readings === 2) structuredClone(buffer, { transfer: [buffer] });
    });
    const task = new Task(({ byteLength }) => byteLength, buffer, list).with({ transfer: [buffer] });
    expect(await failure(engine.start(task))).toBeInstanceOf(CloneError);
    expect((await failure(run(echo, buffer))).message).toMatch(/Argument 1 .* has moved it/);
  });

  test('a large buffer that Node cannot move is copied, or fails its task alone', async () => {
    const { engine, run } = await oneWorker();
    const before = await run(where);
    const { buffer } = new WebAssembly.Memory({ initial: 2 });
    const task = new Task(({ byteLength }) => byteLength, buffer).with({ transfer: [buffer] });
    expect([2 ** 17, 'CloneError']).toContain(await engine.start(task).catch(({ name }) => name));
    expect(await run(where)).toEqual(before);
  });

  test('an object arrives as it was at one moment', () =>
    expectRealState(
      Object.fromEntries(range(COUNT, (i) => [`key${i}`, 0])),
      (record, n) => void (record.key0 = record.key9999 = record.key19999 = n),
      (record) => [record.key0, record.key9999, record.key19999],
    ));

  test('a Map of objects arrives as it was at one moment', () =>
    expectRealState(
      new Map(rows(5000).entries()),
      (map, n) => void (map.get(0).id = map.get(4999).id = n),
      (map) => [map.get(0).id, map.get(4999).id],
    ));

  test('a typed array arrives as it was at one moment', () =>
    expectRealState(
      new Float64Array(2 ** 21),
      (numbers, n) => void (numbers[0] = numbers[numbers.length - 1] = n),
      (numbers) => [numbers[0], numbers.at(-1)],
    ));

  test('a field beside a typed array agrees with it', async () => {
    const { run } = await oneWorker();
    const summarize = ({ version, pixels }) => [version, pixels.at(-1)];
    const image = { version: 0, pixels: new Uint8Array(2 ** 25) };
    await run(summarize, { pixels: [] });
    // One change, after the field has been read and long before the last pixel is.
    const job = run(summarize, image);
    image.version = image.pixels[2 ** 25 - 1] = 1;
    expect([
      [0, 0],
      [1, 1],
    ]).toContainEqual(await job);
  });

  test('an object that is swapped for its like is not taken for one that occurs twice', async () => {
    const { run } = await oneWorker();
    const summarize = (list) => [list[0] === list.at(-1), list.at(-2)];
    await run(summarize, []);
    const [old, fresh] = [{}, {}];
    const list = [old, ...rows(100), ...range(COUNT), pause, ...range(COUNT), 'before', {}];
    const job = run(summarize, list);
    Object.assign(list, { 0: fresh, [list.length - 2]: 'after', [list.length - 1]: old });
    expect([
      [false, 'before'],
      [false, 'after'],
    ]).toContainEqual(await job);
  });

  const COLLECTIONS = {
    array: [() => range(COUNT), (list, i) => list.push(i), (list) => list.pop()],
    Set: [() => new Set(range(COUNT)), (set, i) => set.add(i), (set) => set.delete(set.size - 1)],
    Map: [
      () => new Map(range(COUNT).entries()),
      (map, i) => map.set(i, i),
      (map) => map.delete(map.size - 1),
    ],
  };
  const sizeOf = (collection) => collection.size ?? collection.length;
  const ends = (collection) => {
    const values = [...collection.values()];
    return [values.length, values[0], values.at(-1)];
  };

  test.each(Object.keys(COLLECTIONS))(
    'a growing or shrinking %s arrives as it was at one moment',
    async (name) => {
      const [make, add, remove] = COLLECTIONS[name];
      const often = (step) => (collection, n) => n < 50 && range(100, () => step(collection));
      await expectRealState(
        make(),
        often((collection) => add(collection, sizeOf(collection))),
        ends,
      );
      await expectRealState(make(), often(remove), ends);
    },
  );

  test.each(Object.keys(COLLECTIONS))(
    'a growing %s arrives, even if it outruns the reading',
    async (name) => {
      const { run } = await oneWorker();
      await run(sizeOf, []);
      const [make, add] = COLLECTIONS[name];
      const collection = make();
      let turns = 0;
      let sentAt;
      // Each uses up a slice, so a turn reads fewer items than it adds.
      const brake = () => ({
        get field() {
          return void (sentAt ?? spin(2));
        },
      });
      const grow = () => range(2000, (i) => add(collection, i % 500 ? sizeOf(collection) : brake()));
      range(2, grow);
      const giveUp = 150;
      eachTurn(() => ++turns < giveUp && grow());
      // Its own section comes after that of the collection.
      const last = new Set([
        {
          get field() {
            return void (sentAt ??= turns);
          },
        },
      ]);
      expect((await run(sizeOf, collection, last)) % 2000).toBe(0);
      expect(sentAt).toBeLessThan(giveUp);
    },
  );
});

test.each([Task, ProcessTask])(
  'long arrays with named keys or holes, and resizable buffers, cross to a %o whole',
  async (Kind) => {
    const { run } = await oneWorker(Kind);
    const withEvery = (step, length) => {
      const array = Object.assign([], { length });
      for (let index = 0; index < length - step; index += step) array[index] = index % 3 ? index : undefined;
      return array;
    };
    const resizable = new ArrayBuffer(3e6, { maxByteLength: 4e6 });
    new Uint32Array(resizable).forEach((_, index, all) => (all[index] = index));
    const shapes = {
      named: Object.assign(rows(), { columns: ['id', 'name'] }),
      holes: withEvery(10, 200_000),
      sparse: Object.assign(withEvery(1000, 3e7), { total: 1 }),
      resizable,
    };
    const back = await run(echo, shapes);
    for (const name of Object.keys(shapes))
      expect(isDeepStrictEqual(back[name], shapes[name]), name).toBe(true);
    expect([back.resizable.resizable, back.resizable.maxByteLength]).toEqual([true, 4e6]);
  },
);

test('nesting far deeper than the stack arrives', async () => {
  const { run } = await oneWorker();
  let chain = await run(
    echo,
    range(20_000).reduce((next) => ({ next }), null),
  );
  let levels = 0;
  for (; chain; chain = chain.next) levels++;
  expect(levels).toBe(20_000);
});

describe.each([Task, ProcessTask])('%o', (Kind) => {
  describe('in mid-transfer', () => {
    test.each([
      ['first', COUNT / 2, 1],
      ['second', COUNT - 1, 2],
    ])('cancelling in the %s reading of an argument keeps the task from running', async (_, at, reading) => {
      const { run, expectToServe } = await oneWorker(Kind);
      const folder = folderWith();
      let reads = 0;
      const { promise, resolve } = withResolvers();
      const list = rowsWithHook(() => (spin(3), ++reads === reading && resolve()), at);
      const job = run(checkRows, folder, list, COUNT, new Set([range(COUNT)]));
      await promise;
      job.cancel();
      expect(await failure(job)).toBeInstanceOf(Cancelled);
      await expectToServe();
      expect([readdirSync(folder), reads]).toEqual([[], reading]);
    });

    test('cancelling at any turn of a round trip leaves the worker fit for the next task', async () => {
      const { run, expectToServe } = await oneWorker(Kind);
      const value = [rows(3000), 'x'.repeat(2 ** 20), new Uint8Array(2 ** 20)];
      for (let turns = 0, isOver = false; !isOver; turns = 2 * turns + 1) {
        const job = run(echo, value);
        const outcome = job.catch(() => value);
        for (let i = 0; i < turns && !job.finished; i++) await nextTurn(block(0.2));
        isOver = job.finished;
        job.cancel();
        expect(isDeepStrictEqual(await outcome, value)).toBe(true);
        expect(await run(echo, ['y'.repeat(2 ** 16)])).toEqual(['y'.repeat(2 ** 16)]);
      }
      await expectToServe();
    });

    /** Starts a task with a large result, and holds this thread until the worker is sending it. */
    async function resultOnItsWay(run) {
      await run(makeRows, folderWith(), 1);
      const folder = folderWith();
      const job = run(makeRows, folder, 3 * COUNT);
      while (!existsSync(join(folder, 'read'))) block(1);
      return { job };
    }

    test('cancelling drops a result', async () => {
      const { run, expectToServe } = await oneWorker(Kind);
      const { job } = await resultOnItsWay(run);
      await nextTurn();
      job.cancel();
      expect(await failure(job)).toBeInstanceOf(Cancelled);
      await expectToServe();
    });

    test('a task whose worker dies before its argument is there runs once, elsewhere', async () => {
      const { run, workers } = await oneWorker(Kind);
      const folder = folderWith();
      const list = rowsWithHook(() => (workers[0].kill(), block(20)));
      expect(await run(checkRows, folder, list, COUNT)).toBe(true);
      expect(readFileSync(join(folder, 'ran'), 'utf8')).toBe('x');
      expect(workers.map(({ ended }) => ended)).toEqual([true, false]);
    });

    test('a task whose worker dies in sending its result fails alone, or gets all of it', async () => {
      const { run, workers } = await oneWorker(Kind);
      const { job } = await resultOnItsWay(run);
      const next = run(echo, 'next');
      workers[0].kill();
      // A thread does not wait for its pieces to be read, so it may have been done.
      const isWhole = (list) => Kind === Task && checkRows(folderWith(), list, 3 * COUNT);
      expect(await job.then(isWhole, (error) => error instanceof WorkerCrashError)).toBe(true);
      expect(await next).toBe('next');
    });

    test('closing the engine ends an argument, and the worker', async () => {
      const { engine, run, workers } = await oneWorker(Kind);
      const folder = folderWith();
      const { promise, resolve } = withResolvers();
      const job = run(
        checkRows,
        folder,
        rowsWithHook(() => (spin(3), resolve())),
        COUNT,
      );
      await promise;
      await engine.close();
      expect(await failure(job)).toBeInstanceOf(Cancelled);
      await expect.poll(() => workers.map(({ ended }) => ended)).toEqual([true]);
      expect(readdirSync(folder)).toEqual([]);
    });

    test('closing the engine ends a result, and the worker', async () => {
      const { engine, run, workers } = await oneWorker(Kind);
      const { job } = await resultOnItsWay(run);
      await engine.close();
      expect(await failure(job)).toBeInstanceOf(Cancelled);
      await expect.poll(() => workers.map(({ ended }) => ended)).toEqual([true]);
    });

    test('cancelling lets go of the memory on both sides', async () => {
      const { stdout, stderr } = await script(
        `import { setImmediate, setTimeout } from 'node:timers/promises';
        import { ${Kind.name} as Kind } from 'async-gui';
        import { HeadlessEngine } from 'async-gui/headless';
        const engine = new HeadlessEngine({ maxThreads: 1, maxProcesses: 1 });
        const run = (fn, ...args) => engine.start(new Kind(fn, ...args));
        const isLean = () => {
          globalThis.gc();
          const { heapUsed, arrayBuffers } = process.memoryUsage();
          return heapUsed + arrayBuffers < 16e6;
        };
        const make = (count) => Array.from({ length: count }, (_, i) => Buffer.alloc(2 ** 17, 65 + i % 9).toString());
        const ignore = () => {};
        await run(ignore), await run(make, 0);

        async function cancelled(start, isDue) {
          const job = start();
          job.catch(ignore);
          do await setImmediate(); while (!job.finished && !isDue());
          job.cancel();
        }
        let argument;
        const send = (more) => () => {
          const value = [make(160), new Uint8Array(2 ** 24), more];
          argument = new WeakRef(value);
          return engine.start(new Kind(ignore, value).with({ transfer: more && [more] }));
        };
        const settle = async (name) => {
          while (!((await run(isLean)) && isLean() && !argument.deref())) await setTimeout(10);
          console.log(name);
        };
        await cancelled(send(), () => true);
        await settle('read');
        // A buffer is moved just before the first piece is sent.
        const moved = new ArrayBuffer(1);
        await cancelled(send(moved), () => moved.byteLength === 0);
        await settle('sent');
        const before = process.memoryUsage().heapUsed;
        await cancelled(() => run(make, 160), () => process.memoryUsage().heapUsed > before + 4e6);
        await settle('received');`,
        { flags: ['--expose-gc'] },
      );
      expect([stdout, stderr]).toEqual(['read\nsent\nreceived\n', '']);
    });
  });

  test('the time that a result takes to cross does not count against timeout', async () => {
    const { engine } = await oneWorker(Kind);
    const slowToRead = (count) => {
      const list = Array.from({ length: count }, (_, id) => ({ id }));
      const get = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
      Object.defineProperty(list.at(-1), 'id', { get });
      return list;
    };
    const list = await engine.start(new Kind(slowToRead, 5000).with({ timeout: 2000 }));
    expect([list.length, list.at(-1)]).toEqual([5000, { id: 'timed-out' }]);
  });

  describe('limits', () => {
    /** The errors of the two tasks, which stand among others that must not notice. */
    async function failuresOf(make) {
      const { engine, expectToServe } = await oneWorker(Kind);
      const errors = [];
      const tasks = [
        new Kind(echo, 1),
        new Kind(echo, make()),
        new Kind(echo, 2),
        new Kind(make),
        new Kind(echo, 3),
      ];
      const onSkip = (error, task) => (errors[task.fn === make ? 1 : 0] = error);
      expect(await engine.start(new MultiTask(tasks, { skipErrors: true, onSkip }))).toEqual([1, 2, 3]);
      await expectToServe();
      return errors;
    }

    test('over 1 GiB of strings and binary data fails its task alone', async () => {
      const errors = await failuresOf(() => [
        Array(1023).fill('x'.repeat(2 ** 20)),
        new Set([new Uint8Array(2 ** 21)]),
      ]);
      expect(errors).toEqual([expect.any(LimitError), expect.any(LimitError)]);
      for (const { message } of errors) expect(message).toMatch('the limit is 1 GiB');
    });

    // It is slow, and a process has the same encoder.
    test.runIf(Kind === Task)('nesting of over a million levels fails its task alone', async () => {
      const errors = await failuresOf(() => {
        let value = [];
        for (let level = 0; level < 1_000_100; level++) value = [value];
        return value;
      });
      expect(errors).toEqual([expect.any(CloneError), expect.any(CloneError)]);
      for (const { message } of errors) expect(message).toMatch('over a million levels');
    });

    test('a part that cannot cross is named, however far in it is', async () => {
      const errors = await failuresOf(() => ({
        table: {
          rows: Array.from({ length: 20_000 }, (_, id) => ({
            id,
            links: [id === 17_000 ? new URL('file:///') : id],
          })),
        },
      }));
      expect(errors).toEqual([expect.any(CloneError), expect.any(CloneError)]);
      expect(errors[0].message).toMatch(/^Argument 1 .* \(at \.table\.rows\[17000\]\.links\[0\]\): This URL/);
      expect(errors[1].message).toMatch(/^The result .* \(at \.table\.rows\[17000\]\.links\[0\]\): This URL/);
    });
  });

  test('in a large value a Buffer stays a Buffer, and an error keeps its fields', async () => {
    const { run } = await oneWorker(Kind);
    const bytes = Buffer.alloc(2 ** 18, 'abc');
    const list = rows(3000);
    const error = Object.assign(new RangeError('failed'), { code: 'E_ROWS', list });
    const copy = await run(echo, { list, error, buffers: [bytes, bytes.subarray(1), bytes.subarray(5, 9)] });
    expect(isDeepStrictEqual(copy.buffers, [bytes, bytes.subarray(1), bytes.subarray(5, 9)])).toBe(true);
    expect([copy.error instanceof RangeError, copy.error.code, copy.error.list === copy.list]).toEqual([
      true,
      'E_ROWS',
      true,
    ]);
  });
});

test('a changed argument is warned of once, and one that is left alone or read in one go is not', async () => {
  const { stdout, stderr } = await script(
    `import { setImmediate } from 'node:timers/promises';
    import { start, Task } from 'async-gui';
    process.on('warning', ({ code, message }) => console.log(code, message.split('.')[0]));
    const last = (list) => list.at(-1);
    await start(new Task(last, []));
    async function send(length, isChanged) {
      let reads = 0;
      const list = Array.from({ length }, (_, i) => i);
      list[length - 2] = {
        get slow() {
          if (++reads === 1 && isChanged) list[0] = -1;
          for (const end = performance.now() + 3; performance.now() < end;);
        },
      };
      list.push(new Set([0]));
      await start(new Task(last, list));
      await setImmediate();
      console.log('read', reads);
    }
    await send(10, true);
    await send(20_000, false);
    await send(20_000, true);
    await send(20_000, true);`,
    { flags: ['--no-warnings'] },
  );
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n')).toEqual([
    'read 1',
    'read 2',
    'ASYNC_GUI_VALUE_CHANGED An argument of the task last() changed while it was being sent',
    expect.stringMatching(/read [23]/),
    expect.stringMatching(/read [23]/),
  ]);
});
