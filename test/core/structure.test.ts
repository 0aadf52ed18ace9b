import { getEventListeners } from 'node:events';
import {
  Cancelled,
  cancelScope,
  currentJob,
  defer,
  disableCancellation,
  dummyJob,
  event,
  goto,
  InvalidStateError,
  Job,
  moveOnWhen,
  MultiTask,
  openNursery,
  race,
  runAsDaemon,
  runAsMain,
  sleep,
  sleepForever,
  spawn,
  start,
  Task,
  waitAll,
  waitAllWith,
  waitAny,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { add, block } from '../fixtures/work.js';
import { failure, gate, headless, manual, range, reported } from '../support/engine.js';

const states = (jobs) => jobs.map(({ state }) => state);

function* traced(log, name, body = sleepForever()) {
  try {
    return yield body;
  } finally {
    log.push(name);
  }
}

describe('starting', () => {
  test('a job can be made first, and started later by anything that starts jobs', () => {
    const engine = manual();
    const jobs = range(
      5,
      (i) =>
        new Job(function* () {
          return (yield* currentJob()) === jobs[i] && (yield* sleep(i));
        }),
    );
    expect(new Set(states(jobs))).toEqual(new Set(['created']));
    expect(engine.start(jobs[0])).toBe(jobs[0]);
    const parent = engine.start(
      openNursery(function* (nursery) {
        return [nursery.start(jobs[1]), yield* spawn(jobs[2]), ...(yield* waitAll(jobs[3], jobs[4]))];
      }),
    );
    engine.clock.tick(10);
    expect([jobs.map(({ result }) => result), parent.result.every((job, i) => job === jobs[i + 1])]).toEqual([
      range(5, () => 10),
      true,
    ]);
  });

  test('one that is cancelled first never runs', () => {
    const job = new Job(() => expect.unreachable());
    job.cancel();
    expect([start(job).state, start(waitAll(job)).result[0].state]).toEqual(['cancelled', 'cancelled']);
  });

  test('dummyJob saves the check before a restart', () => {
    let job = dummyJob;
    const restart = () => (job.cancel(), (job = start(sleepForever())));
    expect(states([dummyJob, restart(), restart()])).toEqual(['cancelled', 'cancelled', 'started']);
  });

  test('startSoon starts in the next frame, unless it is cancelled first', async () => {
    const engine = manual();
    const [kept, dropped] = [engine.startSoon(() => 1), engine.startSoon(() => expect.unreachable())];
    dropped.cancel();
    expect(kept.state).toBe('created');
    engine.advance(0);
    expect([kept.result, dropped.state]).toEqual([1, 'cancelled']);
  });

  test('an AbortSignal cancels a job, and is let go of when the job ends', () => {
    const engine = manual();
    const abort = new AbortController();
    const { signal } = abort;
    start(() => 1, { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    const jobs = [start(sleepForever(), { signal }), engine.start(sleepForever(), { signal })];
    start(openNursery((nursery) => void jobs.push(nursery.start(sleepForever(), { signal }))));
    abort.abort();
    jobs.push(engine.start(() => expect.unreachable(), { signal }));
    expect(states(jobs)).toEqual(range(4, () => 'cancelled'));
    expect(() => start(() => {}, { signal: abort })).toThrow('AbortSignal');
  });
});

describe('spawn', () => {
  test('the child runs beside its parent, and ends with it', () => {
    const log = [];
    const job = start(function* () {
      return yield* spawn(traced(log, 'child'));
    });
    expect([job.result.state, log]).toEqual(['cancelled', ['child']]);
  });

  test("the child's failure stops the parent, which fails with it once", async () => {
    const engine = manual();
    const [log, trouble] = [[], gate()];
    const job = engine.start(function* () {
      const child = yield* spawn(trouble.wait);
      yield* traced(log, 'parent', child);
    });
    trouble.fail(new Error('boom'));
    expect([job.state, log, await reported(engine)]).toEqual(['failed', ['parent'], [new Error('boom')]]);
  });
});

describe('goto', () => {
  test("runs the old body's finally blocks, keeps the job and its children, and gives the new result", () => {
    const engine = manual();
    const log = [];
    const job = engine.start(function* () {
      yield* spawn(traced(log, 'child'));
      yield* defer(() => log.push('deferred'));
      yield* traced(log, 'old', goto(traced(log, 'new', sleep(5))));
      log.push('never');
    });
    expect(log).toEqual(['old']);
    engine.advance(5);
    expect([log, job.result]).toEqual([['old', 'new', 'child', 'deferred'], 5]);
  });

  test('a million in a row do not grow the stack', () => {
    function* count(n) {
      return n === 1e6 ? n : yield* goto(count(n + 1));
    }
    expect(start(count(0)).result).toBe(1e6);
  });

  test('in a nursery it replaces the block, and the children are still waited for', () => {
    const engine = manual();
    const job = engine.start(
      openNursery(function* (nursery) {
        nursery.start(sleep(10));
        yield* goto(() => 'new');
      }),
    );
    expect(job.state).toBe('started');
    engine.advance(10);
    expect(job.result).toBe('new');
  });

  test('an error from a finally block fails the job, and the new body does not run', async () => {
    const job = start(function* () {
      try {
        yield* goto(() => expect.unreachable());
      } finally {
        throw new Error('boom');
      }
    });
    await expect(job).rejects.toThrow('boom');
  });
});

describe('waitAll, waitAny and race', () => {
  test('with no children they return at once, but for race', () => {
    expect([start(waitAll()).result, start(waitAny()).result]).toEqual([[], []]);
    expect(() => race()).toThrow('at least one');
    for (const form of [race, waitAny, waitAll])
      expect(() => form([sleep(1), sleep(2)])).toThrow('one by one');
  });

  test('waitAll waits until each has finished or been cancelled', () => {
    const engine = manual();
    const doomed = new Job(sleepForever());
    const job = engine.start(waitAll(sleep(20), doomed, sleep(10)));
    doomed.cancel();
    engine.advance(20);
    expect([states(job.result), job.result[0].result]).toEqual([['finished', 'cancelled', 'finished'], 20]);
  });

  test('waitAny ends when one finishes, or when all are cancelled', async () => {
    const engine = manual();
    const children = range(5, () => new Job(sleepForever()));
    const [won, empty, raced] = [
      waitAny(children[0], sleep(10), sleep(20)),
      waitAny(children[1], children[2]),
      race(children[3], children[4]),
    ].map((op) => engine.start(op));
    for (const child of children) child.cancel();
    expect([won.state, states(empty.result)]).toEqual(['started', ['cancelled', 'cancelled']]);
    expect(await failure(raced)).toBeInstanceOf(Cancelled);
    engine.advance(10);
    expect(states(won.result)).toEqual(['cancelled', 'finished', 'cancelled']);
  });

  test('after one that finishes at once, the rest never start', () => {
    expect(
      states(
        start(
          waitAny(
            sleepForever(),
            () => 1,
            () => expect.unreachable(),
          ),
        ).result,
      ),
    ).toEqual(['cancelled', 'finished', 'cancelled']);
  });

  test('a failure cancels the rest, and can be caught', () => {
    const [log, trouble] = [[], gate()];
    const job = start(function* () {
      try {
        yield* waitAny(traced(log, 'other'), trouble.wait);
      } catch (error) {
        return error.message;
      }
    });
    trouble.fail(new Error('boom'));
    expect([job.result, log]).toEqual(['boom', ['other']]);
  });

  test('they nest: a click and then either a sleep or other work', () => {
    const engine = manual();
    const button = engine.createWidget();
    const job = engine.start(waitAll(event(button, 'clicked'), waitAny(sleep(5000), sleepForever())));
    engine.advance(5000);
    expect(job.state).toBe('started');
    button.emit('clicked');
    expect(states(job.result[1].result)).toEqual(['finished', 'cancelled']);
  });

  test('they take tasks, events and sleeps together', async () => {
    const engine = headless();
    const cancelButton = engine.createWidget();
    const typical = (task) => engine.start(waitAny(event(cancelButton, 'clicked'), task, sleep(50_000)));
    expect((await typical(new Task(add, 1, 2)))[1].result).toBe(3);
    const interrupted = typical(new Task(block, 50));
    cancelButton.emit('clicked');
    expect(states(interrupted.result)).toEqual(['finished', 'cancelled', 'cancelled']);
    expect(await engine.start(race(sleep(50_000), new Task(add, 2, 2)))).toBe(4);
  });

  test('a stream that a child gives stays open for the job that gets it', async () => {
    const unordered = () => new MultiTask([new Task(add, 1, 2)], { unordered: true });
    const results = await headless({ tasks: 'inline' }).start(function* () {
      const streams = [
        yield* race(unordered()),
        (yield* waitAll(unordered()))[0].result,
        (yield [[unordered()]])[0][0],
      ];
      return yield streams.map((stream) => stream.toArray());
    });
    expect(results).toEqual([[3], [3], [3]]);
  });
});

describe('openNursery', () => {
  test('waits for the block and the children, but not for daemons', () => {
    const engine = manual();
    const log = [];
    let kept;
    const job = engine.start(
      openNursery(function* (nursery) {
        kept = nursery;
        nursery.start(traced(log, 'daemon'), { daemon: true });
        nursery.start(function* () {
          yield* sleep(10);
          nursery.start(traced(log, 'late', sleep(10)));
        });
        return 'value';
      }),
    );
    engine.advance(19);
    expect([log, kept.closed]).toEqual([[], false]);
    engine.advance(1);
    expect([log, job.result, kept.closed]).toEqual([['late', 'daemon'], 'value', true]);
    expect(() => kept.start(() => expect.unreachable())).toThrow(InvalidStateError);
  });

  test('close() cancels the children and then the block, and the job goes on', () => {
    const log = [];
    let kept;
    const job = start(function* () {
      log.push(
        yield* openNursery((nursery) => {
          (kept = nursery).start(traced(log, 'child'));
          return traced(log, 'block');
        }),
      );
    });
    kept.close();
    expect([log, job.state]).toEqual([['child', 'block', undefined], 'finished']);
    expect(() => kept.start(sleep(1))).toThrow('closed');
  });

  test('a child that fails at once is the only error, though the block starts another', async () => {
    const error = new Error('boom');
    const job = start(
      openNursery((nursery) => {
        nursery.start(() => {
          throw error;
        });
        expect(nursery.start(() => expect.unreachable()).state).toBe('cancelled');
      }),
    );
    expect(await failure(job)).toBe(error);
  });

  test('an async block that awaits a failing child does not report its error again', async () => {
    const engine = manual();
    const trouble = gate();
    const job = engine.start(openNursery(async (nursery) => await nursery.start(trouble.wait)));
    trouble.fail(new Error('boom'));
    await expect(job).rejects.toThrow('boom');
    expect(await reported(engine)).toEqual([]);
  });

  test("the block's error and a child's come together", async () => {
    const job = start(
      openNursery((nursery) => {
        nursery.start(function* () {
          try {
            yield* sleepForever();
          } finally {
            throw new Error('child');
          }
        });
        throw new Error('block');
      }),
    );
    expect((await failure(job)).errors).toEqual([new Error('block'), new Error('child')]);
  });

  test.each(['finish', 'are cancelled'])('100,000 children %s, each with clean-up that waits', (how) => {
    const engine = manual();
    let cleaned = 0;
    const job = engine.start(
      openNursery((nursery) => {
        for (let i = 0; i < 100_000; i++) {
          nursery.start(function* () {
            yield* defer(function* () {
              yield* sleep(1);
              cleaned++;
            });
            yield* sleep(1);
          });
        }
      }),
    );
    if (how !== 'finish') job.cancel();
    engine.advance(2);
    expect([cleaned, job.state]).toEqual([100_000, how === 'finish' ? 'finished' : 'cancelled']);
  });
});

test.each([
  // The other operation takes 20 ms.
  [moveOnWhen, 10, 'cancelled', true, 10],
  [moveOnWhen, 30, 'finished', false, 20],
  [runAsDaemon, 10, 'cancelled', true, 10],
  [runAsDaemon, 30, 'finished', true, 30],
  [runAsMain, 10, 'finished', true, 20],
  [runAsMain, 30, 'finished', false, 20],
  [waitAllWith, 10, 'finished', true, 20],
  [waitAllWith, 30, 'finished', true, 30],
])('%o with a block of %d ms: the other is %s, the block ends well: %s, at %d', (form, ms, ...expected) => {
  const engine = manual();
  let ended = false;
  const job = engine.start(function* () {
    const other = yield* form(sleep(20), function* () {
      yield* sleep(ms);
      ended = true;
    });
    return [other.state, ended, engine.clock.currentTime];
  });
  engine.advance(100);
  expect(job.result).toEqual(expected);
});

test.each([
  [moveOnWhen, 'started'],
  [runAsMain, 'finished'],
  [waitAllWith, 'started'],
])('%o is %s once the other is cancelled', (form, state) => {
  const job = start(
    form(sleepForever(), function* (other) {
      other.cancel();
      yield* sleepForever();
    }),
  );
  expect(job.state).toBe(state);
});

describe('cancelScope', () => {
  test('cancels its block alone, from inside or outside', () => {
    let kept;
    const job = start(function* () {
      const inside = yield* cancelScope(function* (scope) {
        scope.cancel();
        yield* sleep(0);
        return 'never';
      });
      const untouched = yield* cancelScope(() => 'value');
      yield* cancelScope((scope) => ((kept = scope), sleepForever()));
      return [inside, untouched, kept.cancelled];
    });
    expect(kept.cancelled).toBe(false);
    kept.cancel();
    expect(job.result).toEqual([undefined, 'value', true]);
  });

  test("does not swallow its job's cancellation", () => {
    const job = start(function* () {
      yield* cancelScope(sleepForever);
      expect.unreachable();
    });
    job.cancel();
    expect(job.state).toBe('cancelled');
  });
});

test('disableCancellation lets its block end, and the job stops right after it', () => {
  const engine = manual();
  const log = [];
  const job = engine.start(
    traced(
      log,
      'finally',
      (function* () {
        yield* disableCancellation(function* () {
          yield [sleep(10)];
          yield* sleep(10);
          log.push('block');
        });
        log.push('never');
      })(),
    ),
  );
  job.cancel();
  engine.advance(19);
  expect([log, job.state]).toEqual([[], 'started']);
  engine.advance(1);
  expect([log, job.state]).toEqual([['block', 'finally'], 'cancelled']);
});
