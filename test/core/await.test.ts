// Operations, jobs and dialogs in async functions.
import {
  Cancelled,
  confirmDialog,
  currentJob,
  failAfter,
  Job,
  messageDialog,
  moveOnAfter,
  moveOnWhen,
  openFileDialog,
  race,
  runAsDaemon,
  runAsMain,
  sleep,
  spawn,
  start,
  until,
  waitAllWith,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, forever, headless, manual, reported } from '../support/engine.js';
import { script } from '../support/project.js';

const turn = () => new Promise((resolve) => setImmediate(resolve));

describe('awaiting an operation whose value is a job gives that job', () => {
  const nothing = () => {};
  test.each([
    ['moveOnAfter, in time', () => moveOnAfter(60_000, nothing), 'cancelled'],
    ['moveOnAfter, too late', () => moveOnAfter(1, () => forever), 'finished'],
    ['moveOnWhen', () => moveOnWhen(forever, nothing), 'cancelled'],
    ['runAsDaemon', () => runAsDaemon(forever, nothing), 'cancelled'],
    ['runAsMain', () => runAsMain(sleep(1), () => forever), 'finished'],
    ['waitAllWith', () => waitAllWith(sleep(1), nothing), 'finished'],
    ['spawn', () => spawn(forever), 'cancelled'],
    ['currentJob', currentJob, 'finished'],
    ['one inside another', () => race(failAfter(60_000, () => moveOnAfter(60_000, nothing))), 'cancelled'],
  ])('%s', async (_, make, state) => {
    const outer = headless().start(make());
    const passOn = async () => await outer.catch(nothing).finally(nothing);
    const job = await passOn();
    expect([job instanceof Job, job === outer.result, job.state]).toEqual([true, true, state]);
  });

  test('a job that a generator starts and returns is still waited for', async () => {
    // oxlint-disable-next-line require-yield
    const job = start(function* () {
      return start(async () => 'inner');
    });
    expect(await job).toBe('inner');
  });
});

describe('an awaited dialog', () => {
  test('asks, in the engine of its handler, also after an await and in a helper', async () => {
    const [engine, other] = [manual(), manual()];
    for (const answer of [false, true, '/a.txt', undefined]) engine.answer(answer);
    const helper = async () => (await turn(), openFileDialog());
    const job = engine.async(async () => {
      const first = await confirmDialog('First?');
      await turn();
      return [first, await confirmDialog('Second?'), await helper(), await messageDialog('Done')];
    })();
    expect([await job, engine.dialogs.length, other.dialogs]).toEqual([
      [false, true, '/a.txt', undefined],
      4,
      [],
    ]);
  });

  test('outside any job, asks in the latest engine', async () => {
    const engine = manual();
    engine.answer(false);
    expect([await confirmDialog('Sure?'), engine.dialogs.length]).toEqual([false, 1]);
  });

  test('is closed when its job is cancelled, gives no answer, and is not followed by another', async () => {
    const engine = manual();
    const errors = [];
    const job = engine.start(async () => {
      await turn();
      for (const text of ['First?', 'Second?']) {
        try {
          await confirmDialog(text);
        } catch (error) {
          errors.push(error);
        }
      }
    });
    await expect.poll(() => engine.openDialog).toBeDefined();
    job.cancel();
    expect(engine.openDialog).toBeUndefined();
    await expect.poll(() => errors).toEqual([expect.any(Cancelled), expect.any(Cancelled)]);
    expect(engine.dialogs).toHaveLength(1);
  });

  test('in an async generator, asks once by await, yield or yield*', async () => {
    const engine = manual();
    for (const answer of [false, true, false]) engine.answer(answer);
    const job = engine.start(async function* () {
      const awaited = await confirmDialog('1');
      const yielded = yield confirmDialog('2');
      return [awaited, yielded, yield* confirmDialog('3')];
    });
    expect([await job, engine.dialogs.length]).toEqual([[false, true, false], 3]);
  });

  test('that an async generator has yielded runs only its finally block when cancelled', async () => {
    const engine = manual();
    const log = [];
    const job = engine.start(async function* () {
      try {
        await turn();
        log.push(yield confirmDialog('Sure?'));
      } catch {
        log.push('catch');
      } finally {
        log.push('finally');
      }
    });
    await expect.poll(() => engine.openDialog).toBeDefined();
    job.cancel();
    await failure(job);
    expect([log, engine.openDialog, await reported(engine)]).toEqual([['finally'], undefined, []]);
  });
});

describe('an operation that is awaited and never run', () => {
  const IMPORTS = `import * as g from 'async-gui'; const add = (a, b) => a + b; const nap = (ms) => new Promise((r) => setTimeout(r, ms));`;
  const linesWarned = (stderr) =>
    [...stderr.matchAll(/NEVER_RUN.*main\.js:(\d+):/g)].map(([, line]) => Number(line));

  test('warns once, with its line, while the program goes on', async () => {
    const mistakes = [
      'for (let i = 0; i < 3; i++) await g.sleep(5);',
      'const sum = await new g.Task(add, 1, 2);',
      'await new g.MultiTask([]);',
      'await new g.Queue().get();',
      'await g.race(g.sleep(1));',
      'await new g.Lock().hold(() => {});',
      'await new g.Stream(() => {}).toArray();',
      'await Promise.all([new g.GTask(add, 1, 2), new g.GTask(add, 1, 2)]);',
      'const task = new g.ProcessTask(add, 1, 2); const value = await task;',
    ];
    const { stderr } = await script(
      `${IMPORTS} let left = ${mistakes.length}; const alive = setInterval(() => {}, 100); await g.start(async () => {
      ${mistakes.join('\n')}
      }); process.on('warning', () => --left || clearInterval(alive));`,
    );
    expect(linesWarned(stderr)).toEqual(mistakes.map((_, index) => index + 2));
  });

  test('warns at the exit if it was returned by an async function', async () => {
    const { stderr } = await script(`${IMPORTS}
      const make = async () => new g.Task(add, 1, 2);
      globalThis.sum = await make(); process.exit();`);
    expect(linesWarned(stderr)).toEqual([2]);
  });

  test('is not one that an async generator yields, or one that passes through a promise', async () => {
    expect(
      await script(`${IMPORTS}
        const make = async (n) => new g.GTask(add, n, 1);
        const [first, second, third] = [await make(1), await Promise.resolve(new g.GTask(add, 2, 1)), await make(3)];
        const many = await Promise.all(Array.from({ length: 200 }, (_, n) => make(n)));
        await nap(1200);
        console.log(await g.start(async function* () {
          yield g.sleep(1);
          yield* g.sleep(1);
          return [yield first, yield* second, yield third.with({ timeout: 60000 }), (yield new g.MultiTask(many)).length];
        }));
        g.start(async function* () { await nap(1); yield g.sleep(1); }).cancel();`),
    ).toEqual({ code: 0, stdout: '[ 2, 3, 4, 200 ]\n', stderr: '' });
  });
});

describe("a signal's reason", () => {
  test.each([new Error('Stop'), 'stop'])(
    '%s is the cause, and is passed on to every child',
    async (reason) => {
      const engine = manual();
      const abort = new AbortController();
      let inner;
      const job = engine.start(
        race(function* () {
          inner = yield* currentJob();
          const { signal } = inner;
          // As fetch does.
          yield* until(
            new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
          );
        }),
        { signal: abort.signal },
      );
      const waiter = engine.start([job]);
      abort.abort(reason);
      for (const one of [job, inner, waiter]) {
        const error = await failure(one);
        expect([error instanceof Cancelled, error.cause]).toEqual([true, reason]);
      }
      expect([job.signal.reason, inner.signal.reason, await reported(engine)]).toEqual([reason, reason, []]);
    },
  );

  test('also if it had aborted before, and there is none after cancel()', async () => {
    expect((await failure(start(forever, { signal: AbortSignal.abort('early') }))).cause).toBe('early');
    const job = start(forever);
    job.cancel();
    expect(['cause' in (await failure(job)), job.signal.reason]).toEqual([false, expect.any(Cancelled)]);
  });

  test('that the job throws itself is no failure', () => {
    const abort = new AbortController();
    const job = manual().start(
      function* () {
        const { signal } = yield* currentJob();
        abort.abort('stop');
        signal.throwIfAborted();
      },
      { signal: abort.signal },
    );
    expect(job.state).toBe('cancelled');
  });
});

test('finished races keep no memory, whatever long-lived thing they were against', async () => {
  const { stdout } = await script(
    `import { Job, race, start, StatelessEvent, until } from 'async-gui';
    const heap = () => (gc(), process.memoryUsage().heapUsed / 2 ** 20);
    const [promise, job, event] = (globalThis.kept = [new Promise(() => {}), start(new Promise(() => {})), new StatelessEvent()]);
    const win = () => 1;
    for (const make of [
      () => race(promise, win), () => race(win, promise), () => race(() => promise, win), () => race(until(promise), win),
      () => race([promise], win), () => race(job, event.wait(), win),
    ]) {
      const before = heap();
      await start(function* () { for (let i = 0; i < 10000; i++) yield* make(); });
      console.log(heap() - before < 1);
    }`,
    { flags: ['--expose-gc'] },
  );
  expect(stdout).toBe('true\n'.repeat(6));
});

test('a promise that outlives its races is still received, and its rejection reported once', async () => {
  const engine = manual();
  const settle = {};
  const [good, bad] = ['good', 'bad'].map((name) => new Promise((...both) => (settle[name] = both)));
  for (let i = 0; i < 3; i++) engine.start(race(good, bad, () => i));
  const waiter = engine.start(good);
  settle.good[0]('value');
  settle.bad[1](new Error('late'));
  expect([await waiter, await reported(engine)]).toEqual(['value', [new Error('late')]]);
});
