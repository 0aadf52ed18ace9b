import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import {
  all,
  Cancelled,
  CloneError,
  confirmDialog,
  Deadline,
  defer,
  failAfter,
  InvalidArgumentError,
  InvalidStateError,
  MultiTask,
  OutOfRangeError,
  ProcessTask,
  retry,
  sleep,
  spawn,
  Task,
  TimeoutError,
} from 'async-gui';
import { formatJobTree } from 'async-gui/debug';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, forever, headless, manual, reported } from '../support/engine.js';
import { folderWith } from '../support/project.js';

function fail({ attempt }) {
  throw new Error(`failure ${attempt}`);
}

/** Runs it to its end on a manual clock. Gives the times of the attempts, and the value or the error. */
async function play(block, options, engine = manual()) {
  const times = [];
  const timed = (attempt) => (times.push(engine.clock.currentTime), block(attempt));
  const outcome = engine.start(retry(timed, options)).catch((error) => error);
  await engine.runUntilIdle();
  return { times, outcome: await outcome };
}

describe('waiting', () => {
  test('by default there are three attempts, and the last error is thrown', async () => {
    const { times, outcome } = await play(fail);
    expect([times, outcome.message]).toEqual([[0, 1000, 3000], 'failure 3']);
    expect(outcome.stack).toContain('--- after 3 attempts ---');
  });

  test('a success gives its value, and the operation can be run again', () => {
    const engine = manual();
    const operation = retry((run) => (run.attempt < 2 ? fail(run) : `${run.attempt} of ${run.attempts}`));
    const jobs = [engine.start(operation), engine.start(operation)];
    engine.advance(1000);
    expect(jobs.map(({ result }) => result)).toEqual(['2 of 3', '2 of 3']);
  });

  test('each wait follows the back-off, the maximum and the jitter', async () => {
    const settings = fc.record({
      attempts: fc.integer({ min: 1, max: 7 }),
      delay: fc.integer({ min: 1, max: 500 }),
      backoff: fc.constantFrom(1, 1.5, 3),
      maxDelay: fc.constantFrom(100, 2000, Infinity),
      jitter: fc.constantFrom(0, 0.25, 1),
    });
    const property = fc.asyncProperty(settings, async (options) => {
      const { attempts, delay, backoff, maxDelay, jitter } = options;
      const told = [];
      const { times } = await play(fail, { ...options, onRetry: (_, info) => told.push(info.delay) });
      expect([times.length, told.length]).toEqual([attempts, attempts - 1]);
      for (const [index, wait] of told.entries()) {
        const full = Math.min(delay * backoff ** index, maxDelay);
        expect(times[index + 1] - times[index]).toBeCloseTo(wait);
        expect([wait >= full * (1 - jitter), jitter ? wait < full : wait === full]).toEqual([true, true]);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('endless attempts with no delay take a frame each', () => {
    const engine = manual();
    const job = engine.start(
      retry((run) => run.attempt > 1500 || fail(run), { attempts: Infinity, delay: 0 }),
    );
    expect(formatJobTree(engine)).toBe('retry waits for sleep(0) before attempt 2');
    engine.advance(30_000);
    expect(job.result).toBe(true);
  });

  test('retryAfter gives an exact wait, or leaves the usual one', async () => {
    const retryAfter = (_, { attempt }) => (attempt === 1 ? 5000 : undefined);
    expect((await play(fail, { delay: 10, maxDelay: 50, retryAfter })).times).toEqual([0, 5000, 5020]);
  });

  test('a wait that is no time is an error, with the failure as its cause', async () => {
    const { outcome } = await play(fail, { retryAfter: () => Number('Fri, 31 Dec') });
    expect([outcome, outcome.cause.message]).toEqual([expect.any(OutOfRangeError), 'failure 1']);
  });
});

describe('callbacks', () => {
  test('retryIf may ask the user, and its no throws the error', async () => {
    const engine = manual();
    engine.answer(true);
    engine.answer(false);
    const { outcome } = await play(
      fail,
      { attempts: 9, retryIf: ({ message }) => confirmDialog(message) },
      engine,
    );
    expect([outcome.message, engine.dialogs.length]).toEqual(['failure 2', 2]);
  });

  test('an async retryIf is awaited', async () => {
    expect((await play(fail, { retryIf: async () => false })).times).toEqual([0]);
  });

  test('onRetry is waited for, and is not called after the last attempt', async () => {
    const seen = [];
    function* onRetry({ message }, info) {
      seen.push([message, info]);
      yield* sleep(5);
    }
    const { times } = await play(fail, { attempts: 2, onRetry });
    expect([times, seen]).toEqual([[0, 1005], [['failure 1', { attempt: 1, attempts: 2, delay: 1000 }]]]);
  });

  test("a callback's error ends it, with the failure as its cause", async () => {
    const { times, outcome } = await play(fail, { onRetry: () => JSON.parse('{') });
    expect([times, outcome, outcome.cause.message]).toEqual([[0], expect.any(SyntaxError), 'failure 1']);
  });

  test('they get an Error for any thrown value, which is itself thrown at the end', async () => {
    const seen = [];
    const { outcome } = await play(() => Promise.reject('text'), {
      onRetry: ({ value }) => seen.push(value),
    });
    expect([seen, outcome]).toEqual([['text', 'text'], 'text']);
  });
});

describe('cancellation', () => {
  test.each([
    ['Cancelled', () => Promise.reject(new Cancelled())],
    ['AbortError', () => setTimeout(1, 0, { signal: AbortSignal.abort() })],
  ])('%s is never retried', async (name, block) => {
    const { times, outcome } = await play(block, { retryIf: () => true });
    expect([times, outcome.name]).toEqual([[0], name]);
  });

  test('the end of an AbortSignal.timeout() is retried', async () => {
    const { times } = await play(() => setTimeout(60_000, 0, { signal: AbortSignal.timeout(1) }));
    expect(times).toHaveLength(3);
  });

  test.each([
    ['an attempt', () => forever],
    ['a wait', fail],
  ])('cancelling during %s ends it, and aborts the signal', (_, block) => {
    const engine = manual();
    const signals = [];
    const job = engine.start(retry((run) => (signals.push(run.signal), block(run))));
    job.cancel();
    expect([job.state, engine.clock.nextStop(0)]).toEqual(['cancelled', Infinity]);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  });

  test('the signal of an attempt that has succeeded stays as it is', async () => {
    expect((await play(({ signal }) => signal)).outcome.aborted).toBe(false);
  });

  test.each([100, new Deadline(100)])(
    'failAfter(%o) inside limits each attempt, and aborts its work',
    async (limit) => {
      const engine = manual();
      const ends = [];
      const request = (signal) => setTimeout(60_000, 0, { signal }).finally(() => ends.push(signal.aborted));
      const job = engine.start(retry(({ signal }) => failAfter(limit, () => request(signal))));
      engine.advance(3299);
      expect(job.state).toBe('started');
      engine.advance(1);
      expect(await failure(job)).toBeInstanceOf(TimeoutError);
      expect([await reported(engine), ends]).toEqual([[], [true, true, true]]);
    },
  );

  test('failAfter outside limits all attempts together', async () => {
    const engine = manual();
    let count = 0;
    const job = engine.start(failAfter(2000, () => retry((run) => (count++, fail(run)), { attempts: 9 })));
    engine.advance(60_000);
    expect([await failure(job), count]).toEqual([expect.any(TimeoutError), 2]);
  });

  test("an attempt's children fail that attempt alone, and its clean-up is over before the wait", async () => {
    const { times } = await play(function* (run) {
      yield* defer(() => sleep(7));
      yield* spawn(() => fail(run));
      yield* forever;
    });
    expect(times).toEqual([0, 1007, 3014]);
  });
});

describe('what cannot run twice', () => {
  function* flaky() {
    yield* sleep(1);
    throw new Error('first');
  }
  const size = (bytes) => {
    throw new Error(`first ${bytes.byteLength}`);
  };
  const moving = (bytes) => new Task(size, bytes).with({ transfer: [bytes] });

  test.each([
    ['a generator, which runs only once', flaky],
    ['a promise, which runs only once', () => Promise.resolve()],
    ['a job, which runs only once', () => manual().start(forever)],
    ['[Operation: all]', () => all([flaky()])],
    ['"transfer"', () => moving(new ArrayBuffer(8))],
    ['unordered MultiTask', () => new MultiTask([], { unordered: true })],
  ])('is refused at the call: %s', (words, make) => {
    expect(() => retry(make())).toThrow(InvalidArgumentError);
    expect(() => retry(make())).toThrow(words);
  });

  test.each([
    ['a generator', flaky, (made) => made, InvalidStateError],
    ['a generator in all()', flaky, (made) => all([made]), InvalidStateError],
    [
      'a generator after a plain yield',
      flaky,
      function* (made) {
        yield made;
      },
      InvalidStateError,
    ],
    ['a generator in a time limit', flaky, (made) => failAfter(50, () => made), InvalidStateError],
    ['a promise', () => Promise.reject(new Error('first')), (made) => made, InvalidStateError],
    ['a moved buffer', () => new ArrayBuffer(8), moving, CloneError],
    [
      'the generator of a MultiTask',
      () => new MultiTask(new Set([new Task(size, [])]).values()),
      (made) => made,
      InvalidStateError,
    ],
  ])('%s from outside the block is an error, with the first as its cause', async (_, make, use, Kind) => {
    const made = make();
    const { times, outcome } = await play(() => use(made), { attempts: Infinity });
    expect([times.length, outcome, outcome.cause.message]).toEqual([
      2,
      expect.any(Kind),
      expect.stringMatching(/^first/),
    ]);
  });

  test('generators that each attempt makes are fine, also in a retry inside a retry', async () => {
    const { times, outcome } = await play(() =>
      retry(() => all([flaky(), failAfter(50, flaky)]), { attempts: 2 }),
    );
    expect([times.length, outcome.message]).toEqual([3, 'first']);
  });

  test('a mistake in the program is thrown at once', async () => {
    const { times, outcome } = await play(() => new Task(size, () => {}));
    expect([times, outcome]).toEqual([[0], expect.any(CloneError)]);
  });
});

test.each([Task, ProcessTask])('a %o is run again after an error, and after a crash', async (Kind) => {
  const task = new Kind(
    (file) => {
      const fs = process.getBuiltinModule('node:fs');
      fs.appendFileSync(file, '.');
      const { size } = fs.statSync(file);
      if (size === 1) throw new RangeError('busy');
      if (size === 2) process.exit(1);
      return size;
    },
    join(folderWith(), 'count'),
  );
  const seen = [];
  const result = await headless().start(retry(task, { delay: 1, onRetry: ({ name }) => seen.push(name) }));
  expect([result, seen]).toEqual([3, ['RangeError', 'WorkerCrashError']]);
});

test("an async function follows a server's Retry-After", async () => {
  let requests = 0;
  const server = createServer((_, response) =>
    response.writeHead(++requests < 2 ? 503 : 200, { 'retry-after': '120', connection: 'close' }).end('page'),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const get = async ({ signal }) => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/`, { signal });
    if (response.ok) return response.text();
    throw Object.assign(new Error('busy'), { seconds: Number(response.headers.get('retry-after')) });
  };
  expect(await play(get, { retryAfter: ({ seconds }) => seconds * 1000 })).toEqual({
    times: [0, 120_000],
    outcome: 'page',
  });
});

test('the job tree shows the work during an attempt, and the next attempt during a wait', () => {
  const engine = manual({ tasks: 'manual' });
  engine.start(retry(new Task(fail), { attempts: 5 }));
  expect(formatJobTree(engine)).toBe('retry(Task fail) waits for Task fail');
  engine.heldTasks[0].reject(new Error('offline'));
  expect(formatJobTree(engine)).toBe('retry(Task fail) waits for sleep(1000) before attempt 2 of 5');
});

test.each([
  { attempts: 0 },
  { attempts: 1.5 },
  { delay: Infinity },
  { backoff: 0.5 },
  { jitter: 2 },
  { maxDelay: -1 },
  { retryIf: true },
  { retries: 3 },
])('the option %o is refused', (options) =>
  expect(() => retry(fail, options)).toThrow(`"${Object.keys(options)[0]}"`),
);
