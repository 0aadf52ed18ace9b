import {
  action,
  all,
  Cancelled,
  currentJob,
  defer,
  InvalidStateError,
  Job,
  NotAnOperationError,
  sleep,
  start,
  until,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { failure, forever, gate, manual, range, reported } from '../support/engine.js';

describe('running', () => {
  test('starts inside the call, and resumes inside the event', () => {
    const event = gate();
    const log = [];
    const job = start(function* () {
      log.push('started');
      log.push(yield* event.wait);
      return 5;
    });
    expect([log, job.state]).toEqual([['started'], 'started']);
    event.open('resumed');
    expect([log, job.state, job.finished, job.result]).toEqual([['started', 'resumed'], 'finished', true, 5]);
  });

  test('a plain yield takes operations, promises, generators, jobs and nested arrays', async () => {
    function* double(n) {
      return n * 2;
    }
    const custom = {
      *[Symbol.iterator]() {
        return yield double(4);
      },
    };
    const result = await start(function* () {
      return [
        yield Promise.resolve(1),
        yield double(1),
        yield [],
        yield [double(2), [Promise.resolve(5), start(double(3))]],
        yield custom,
      ];
    });
    expect(result).toEqual([1, 2, [], [4, [5, 6]], 8]);
  });

  test.each([[undefined], [null], [42], ['text'], [{}], [new Set([1])], [Buffer.from('a')], [[sleep(0), 1]]])(
    'yielding %o throws a TypeError into the generator',
    (value) => {
      const { result } = start(function* () {
        try {
          yield value;
        } catch (error) {
          return error;
        }
      });
      expect(result).toBeInstanceOf(TypeError);
      expect(result).toBeInstanceOf(NotAnOperationError);
      expect(result.code).toBe('ERR_NOT_AN_OPERATION');
    },
  );

  test('yielding a function says what was probably meant', async () => {
    const yielding = (value) =>
      failure(
        start(function* () {
          yield value;
        }),
      );
    expect((await yielding(function* () {})).message).toMatch('Call the generator function');
    expect((await yielding(() => 1)).message).toMatch('new Task(fn');
  });

  test('a million ready operations do not grow the stack', () => {
    const one = action((resolve) => resolve(1));
    const job = start(function* () {
      let sum = 0;
      for (let i = 0; i < 1e6; i++) sum += yield* one;
      return sum;
    });
    expect(job.result).toBe(1e6);
  });

  test('nor does deep recursion by plain yield', () => {
    function* depth(n) {
      return n === 0 ? 0 : 1 + (yield depth(n - 1));
    }
    expect(start(depth(100_000)).result).toBe(100_000);
  });

  test('nor does a long chain of jobs that wait for each other', () => {
    const event = gate();
    let last = start(event.wait);
    for (let i = 0; i < 50_000; i++) {
      const previous = last;
      last = start(function* () {
        return 1 + (yield* previous);
      });
    }
    event.open(0);
    expect(last.result).toBe(50_000);
  });

  test('result throws unless the job has finished', async () => {
    const job = start(forever);
    expect(() => job.result).toThrow(InvalidStateError);
    job.cancel();
    expect(() => job.result).toThrow("'cancelled'");
    const error = new Error('boom');
    const failed = start(() => {
      throw error;
    });
    expect(await failure(failed)).toBe(error);
    expect(() => failed.result).toThrow(expect.objectContaining({ cause: error }));
  });

  test('a job cannot wait for itself', async () => {
    const job = start(function* () {
      yield* yield* currentJob();
    });
    expect(await failure(job)).toBeInstanceOf(InvalidStateError);
  });
});

describe('action', () => {
  test('cleans up once, before the job goes on, and ignores later calls', () => {
    const log = [];
    let settle;
    start(function* () {
      log.push(
        yield* action((resolve, reject) => {
          settle = { resolve, reject };
          return () => log.push('clean');
        }),
      );
      yield* forever;
      log.push('never');
    });
    settle.resolve('first');
    settle.resolve('second');
    settle.reject(new Error('third'));
    expect(log).toEqual(['clean', 'first']);
  });

  test('cleans up when it resolves at once, and when it is cancelled', () => {
    let cleaned = 0;
    start(action((resolve) => (resolve(), () => cleaned++)));
    start(action(() => () => cleaned++)).cancel();
    expect(cleaned).toBe(2);
  });

  test('what its body or its clean-up throws goes into the job', async () => {
    const boom = () => {
      throw new Error('boom');
    };
    await expect(start(action(boom))).rejects.toThrow('boom');
    await expect(start(action(async () => boom()))).rejects.toThrow('boom');
    await expect(start(action((resolve) => (resolve(), boom)))).rejects.toThrow('boom');
    const job = start(action(() => boom));
    job.cancel();
    await expect(job).rejects.toThrow('boom');
  });
});

describe('cancellation', () => {
  function* traced(log, name, body = forever) {
    try {
      yield body;
    } catch {
      log.push(`catch ${name}`);
    } finally {
      log.push(name);
    }
  }

  test('runs finally and not catch, children first, all inside cancel()', async () => {
    const log = [];
    const job = start(traced(log, 'parent', [traced(log, 'a', traced(log, 'inner')), traced(log, 'b')]));
    const { signal } = job;
    job.cancel();
    expect(log).toEqual(['inner', 'a', 'b', 'parent']);
    expect([job.state, job.cancelled, signal.aborted]).toEqual(['cancelled', true, true]);
    expect(await failure(job)).toBeInstanceOf(Cancelled);
  });

  test('does nothing to a job that has ended', () => {
    const job = start(() => 1);
    job.cancel();
    expect([job.result, job.signal.aborted]).toEqual([1, false]);
  });

  test('a job that cancels itself stops at its next yield, which never begins', () => {
    const log = [];
    const job = start(function* () {
      (yield* currentJob()).cancel();
      log.push('ran on');
      yield* action(() => void log.push('began'));
      log.push('never');
    });
    expect([log, job.state]).toEqual([['ran on'], 'cancelled']);
  });

  test('and has finished if it returns first', () => {
    const job = manual().start(function* () {
      (yield* currentJob()).cancel();
      return 3;
    });
    expect(job.result).toBe(3);
  });

  test('a child that cancels its parent still ends first', () => {
    const log = [];
    const event = gate();
    function* child() {
      yield* event.wait;
      job.cancel();
      log.push('ran on');
      yield* forever;
    }
    const job = start(traced(log, 'parent', [traced(log, 'child', child()), traced(log, 'sibling')]));
    event.open();
    expect([log, job.state]).toEqual([['sibling', 'ran on', 'child', 'parent'], 'cancelled']);
  });

  test("a sibling's finally block cannot wake a job that is being cancelled", () => {
    const log = [];
    const event = gate();
    function* waker() {
      try {
        yield* forever;
      } finally {
        event.open();
      }
    }
    function* sleeper() {
      yield* event.wait;
      log.push('woke');
    }
    start([waker(), sleeper()]).cancel();
    expect(log).toEqual([]);
  });

  test('cancelling a waiter leaves the job that it waits for', () => {
    const awaited = start(forever);
    start(awaited).cancel();
    expect(awaited.state).toBe('started');
  });

  test('waiting for a cancelled job throws Cancelled, which cancels the waiter unless caught', async () => {
    const engine = manual();
    const log = [];
    const awaited = engine.start(forever);
    const [plain, careful] = [engine.start(awaited), engine.start(traced(log, 'careful', awaited))];
    awaited.cancel();
    expect([plain.state, careful.state, log]).toEqual([
      'cancelled',
      'finished',
      ['catch careful', 'careful'],
    ]);
    expect(await reported(engine)).toEqual([]);
  });
});

describe('waiting in finally while cancelled', () => {
  function* inner() {
    try {
      yield* forever;
    } finally {
      yield* sleep(1);
    }
  }

  test('gets an error that points at defer, and the outer generator does not run on', async () => {
    const log = [];
    const job = start(function* () {
      try {
        yield* inner();
        log.push('ran on');
      } finally {
        log.push('outer');
      }
    });
    job.cancel();
    const error = await failure(job);
    expect(error).toBeInstanceOf(InvalidStateError);
    expect(error.message).toMatch('yield* defer(');
    expect(log).toEqual(['outer']);
  });

  test('ends even a loop that catches the error and tries again', async () => {
    const job = start(function* () {
      for (;;) {
        try {
          yield* inner();
        } catch {}
      }
    });
    job.cancel();
    expect(await failure(job)).toBeInstanceOf(InvalidStateError);
  });

  test('is fine when the job is not being cancelled', async () => {
    const job = start(function* () {
      try {
        return 1;
      } finally {
        yield* sleep(1);
      }
    });
    expect(await job).toBe(1);
  });
});

describe('defer', () => {
  const waits = (log, name) =>
    defer(function* () {
      yield* sleep(10);
      log.push(name);
    });

  test('runs last first, after finally, and holds the result back', () => {
    const engine = manual();
    const log = [];
    const job = engine.start(function* () {
      yield* waits(log, 'first');
      yield waits(log, 'second');
      try {
        return 1;
      } finally {
        log.push('finally');
      }
    });
    engine.advance(10);
    expect([log, job.state]).toEqual([['finally', 'second'], 'started']);
    engine.advance(10);
    expect([log, job.result]).toEqual([['finally', 'second', 'first'], 1]);
  });

  test('is waited for by a cancelled parent, and cannot be cancelled', () => {
    const engine = manual();
    const log = [];
    function* child() {
      yield* waits(log, 'child');
      yield* forever;
    }
    const job = engine.start(function* () {
      try {
        yield [child()];
      } finally {
        log.push('parent');
      }
    });
    job.cancel();
    job.cancel();
    expect([log, job.state]).toEqual([[], 'started']);
    engine.advance(10);
    expect([log, job.state]).toEqual([['child', 'parent'], 'cancelled']);
  });

  test('works inside the finally block of a cancelled job', () => {
    const engine = manual();
    const log = [];
    const job = engine.start(function* () {
      try {
        yield* forever;
      } finally {
        yield* waits(log, 'late');
      }
    });
    job.cancel();
    engine.advance(10);
    expect([log, job.state]).toEqual([['late'], 'cancelled']);
  });

  test("its errors join the body's, and the other clean-up still runs", async () => {
    const log = [];
    const job = start(function* () {
      yield* defer(async () => log.push('ran'));
      yield* defer(() => {
        throw new Error('clean-up');
      });
      throw new Error('body');
    });
    expect((await failure(job)).errors.map(({ message }) => message)).toEqual(['body', 'clean-up']);
    expect(log).toEqual(['ran']);
  });
});

describe('all', () => {
  test('gives results in order, whichever ends first', () => {
    const engine = manual();
    const job = engine.start(all([sleep(30), sleep(10), sleep(20)]));
    engine.advance(30);
    expect(job.result).toEqual([30, 10, 20]);
  });

  test('a failure cancels the siblings, and is thrown as itself', async () => {
    const [a, b] = [gate(), gate()];
    const error = new Error('boom');
    const job = start(all([a.wait, b.wait]));
    b.fail(error);
    expect(a.waiters).toBe(0);
    expect(await failure(job)).toBe(error);
  });

  test('several failures make an AggregateError', async () => {
    function* messy() {
      try {
        yield* forever;
      } finally {
        throw new Error('second');
      }
    }
    const error = await failure(start([messy(), Promise.reject(new Error('first'))]));
    expect(error).toBeInstanceOf(AggregateError);
    expect(error.errors.map(({ message }) => message)).toEqual(['first', 'second']);
  });

  test("a child's error survives the parent's being cancelled while a sibling cleans up", async () => {
    const engine = manual();
    const event = gate();
    function* slow() {
      yield* defer(() => sleep(10));
      yield* forever;
    }
    const job = engine.start([slow(), event.wait]);
    event.fail(new Error('boom'));
    job.cancel();
    engine.advance(10);
    await expect(job).rejects.toThrow('boom');
  });

  test('a child that is cancelled, even from the start, makes it throw Cancelled', () => {
    const [ended, unstarted, later] = [start(forever), new Job(forever), start(forever)];
    for (const job of [ended, unstarted]) job.cancel();
    const jobs = [ended, unstarted, later].map((job) => start(all([job, sleep(0)])));
    later.cancel();
    expect(jobs.map(({ state }) => state)).toEqual(['cancelled', 'cancelled', 'cancelled']);
  });

  test('takes 100,000 children', () => {
    const event = gate();
    const job = start(all(range(100_000, () => event.wait)));
    event.open(1);
    expect(job.result).toHaveLength(100_000);
  });

  test('all and until refuse what they cannot take', () => {
    expect(() => all(sleep(1), sleep(2))).toThrow('one array');
    expect(() => until(5)).toThrow('takes a promise');
  });
});

describe('no error is lost', () => {
  const boom = () => {
    throw new Error('boom');
  };

  test('a failure that nobody awaits is reported once', async () => {
    const engine = manual();
    const job = engine.start([
      (function* () {
        boom();
      })(),
    ]);
    expect(job.state).toBe('failed');
    expect(await reported(engine)).toEqual([new Error('boom')]);
    expect(await reported(engine)).toEqual([]);
  });

  test('one that is awaited or yielded is not, even if it failed inside its start', async () => {
    const engine = manual();
    await expect((async () => await engine.start(boom))()).rejects.toThrow('boom');
    await expect(
      engine.start(function* () {
        yield* engine.start(boom);
      }),
    ).rejects.toThrow('boom');
    expect(await reported(engine)).toEqual([]);
  });

  test('one whose waiter was cancelled is reported', async () => {
    const engine = manual();
    const event = gate();
    engine.start(engine.start(event.wait)).cancel();
    event.fail(new Error('boom'));
    expect(await reported(engine)).toEqual([new Error('boom')]);
  });

  test('so is a promise that rejects after its waiter was cancelled, unless it was aborted', async () => {
    const engine = manual();
    const late = Promise.reject(new Error('late'));
    engine.start(until(late)).cancel();
    engine.start(until(late)).cancel();
    engine.start(until(Promise.reject(AbortSignal.abort().reason))).cancel();
    expect(await reported(engine)).toEqual([new Error('late')]);
  });

  test('but not if another job got that rejection', async () => {
    const engine = manual();
    const shared = Promise.reject(new Error('shared'));
    engine.start(shared).cancel();
    await expect(engine.start(shared)).rejects.toThrow('shared');
    expect(await reported(engine)).toEqual([]);
  });

  test('so is a promise that was yielded but never waited for', async () => {
    const engine = manual();
    await expect(engine.start([42, Promise.reject(new Error('listed'))])).rejects.toThrow(TypeError);
    engine.start(function* () {
      (yield* currentJob()).cancel();
      yield Promise.reject(new Error('too late'));
    });
    expect(await reported(engine)).toEqual([new Error('listed'), new Error('too late')]);
  });

  test.each([['text'], [undefined]])(
    'a handler that throws %o is reported as an error that says so',
    async (value) => {
      const engine = manual();
      engine.start(() => {
        throw value;
      });
      expect(await reported(engine)).toMatchObject([{ code: 'ERR_THROWN_VALUE', value }]);
    },
  );
});

describe('deep nesting', () => {
  test('5,000 levels of children start, finish and cancel', () => {
    const event = gate();
    function* nest(depth) {
      return depth === 0 ? yield* event.wait : (yield [nest(depth - 1)])[0];
    }
    const [finishing, cancelled] = [start(nest(5000)), start(nest(5000))];
    cancelled.cancel();
    event.open(1);
    expect([finishing.result, cancelled.state]).toEqual([1, 'cancelled']);
  });

  test('50,000 jobs that each resume the next all finish inside the first call', () => {
    const gates = range(50_001, gate);
    const jobs = range(50_000, (i) =>
      start(function* () {
        yield* gates[i].wait;
        gates[i + 1].open();
      }),
    );
    gates[0].open();
    expect(jobs.every((job) => job.finished)).toBe(true);
  });
});
