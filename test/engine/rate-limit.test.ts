import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { Cancelled, InvalidArgumentError, OutOfRangeError, sleep } from 'async-gui';
import { formatJobTree } from 'async-gui/debug';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, headless, manual, reported } from '../support/engine.js';
import { script } from '../support/project.js';

/** The handler logs each start as `name@time`, and then works for `busy`. */
function setUp(options, busy = 0) {
  const engine = manual();
  const log = [];
  const handler = engine.async(
    function* search(name) {
      log.push(`${name}@${engine.clock.currentTime}`);
      if (busy) yield* sleep(busy);
      return name;
    },
    typeof options === 'function' ? options(engine) : options,
  );
  /** Makes each call at its time, and gives the states in which the jobs end. */
  const play = (times) => {
    const jobs = Object.entries(times).map(([name, time]) => {
      engine.advance(time - engine.clock.currentTime);
      return handler(name);
    });
    engine.advance(100_000);
    return jobs.map(({ state }) => state).join(' ');
  };
  return { engine, log, handler, play };
}

test('debounce runs the last call of each burst', () => {
  const { log, play } = setUp({ debounce: 100 });
  expect(play({ a: 0, b: 99, c: 150, d: 400 })).toBe('cancelled cancelled finished finished');
  expect(log).toEqual(['c@250', 'd@500']);
});

test('throttle runs the first call at once, and the latest at the end of each period', () => {
  const { log, play } = setUp({ throttle: 100 });
  expect(play({ a: 0, b: 10, c: 90, d: 150, e: 400 })).toBe('finished cancelled finished finished finished');
  expect(log).toEqual(['a@0', 'c@100', 'd@200', 'e@400']);
});

test('debounce: 0 joins the calls of one turn, and throttle: 0 holds none back', () => {
  const joined = setUp({ debounce: 0 });
  for (const name of 'abc') joined.handler(name);
  joined.engine.advance(0);
  const free = setUp({ throttle: 0 });
  for (const name of 'ab') free.handler(name);
  expect([joined.log, free.log]).toEqual([['c@0'], ['a@0', 'b@0']]);
});

test.each([
  ['parallel', 'finished finished finished', ['a@10', 'b@30', 'c@50']],
  ['restart', 'cancelled cancelled finished', ['a@10', 'b@30', 'c@50']],
  ['queue', 'finished finished finished', ['a@10', 'b@110', 'c@210']],
  ['drop', 'finished cancelled finished', ['a@10', 'c@110']],
])('a call that is due meets overlap: %s', (overlap, states, starts) => {
  const { log, play } = setUp({ debounce: 10, overlap }, 100);
  expect([play({ a: 0, b: 20, c: 40 }), log]).toEqual([states, starts]);
});

test("with overlap: 'restart', a debounced call cancels the running one at once, and a throttled one when it is due", () => {
  expect(setUp({ debounce: 200, overlap: 'restart' }, 100).play({ old: 0, new: 250 })).toBe(
    'cancelled finished',
  );
  expect(setUp({ throttle: 200, overlap: 'restart' }, 100).play({ old: 0, new: 50 })).toBe(
    'finished finished',
  );
});

test('whatever the calls, the last one finishes, none starts early, and nothing is left', () => {
  const property = fc.property(
    fc.constantFrom('debounce', 'throttle'),
    fc.constantFrom('parallel', 'restart', 'queue', 'drop'),
    fc.nat(120),
    fc.array(fc.nat(80), { minLength: 1 }),
    (kind, overlap, busy, gaps) => {
      const { engine, log, play } = setUp({ [kind]: 50, overlap }, busy);
      let time = 0;
      const times = gaps.map((gap) => (time += gap));
      const states = play(times);
      expect(states).toMatch(/^((finished|cancelled) )*finished$/);
      const starts = log.map((entry) => entry.split('@').map(Number));
      for (const [index, [call, at]] of starts.entries()) {
        const [earlier, earlierAt] = starts[index - 1] ?? [-1, -Infinity];
        expect(call).toBeGreaterThan(earlier);
        expect(at - earlierAt).toBeGreaterThanOrEqual(/queue|drop/.test(overlap) ? Math.max(50, busy) : 50);
        if (kind === 'debounce')
          expect(Math.min(at, times[call + 1] ?? at) - times[call]).toBeGreaterThanOrEqual(50);
      }
      expect([formatJobTree(engine), engine.clock.nextStop(0)]).toEqual(['There are no jobs.', Infinity]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe.each(['debounce', 'throttle'])('a call that waits for its %s', (kind) => {
  function waiting(options) {
    const made = setUp((engine) => ({ [kind]: 100, ...options?.(engine) }));
    made.handler('first');
    made.log.length = 0;
    return { ...made, job: made.handler('a') };
  }

  test('is created, says what it waits for, and is cancelled inside the call that supersedes it', async () => {
    const { engine, handler, job } = waiting();
    expect([job.state, formatJobTree(engine)]).toEqual(['created', `search waits for ${kind}(100)`]);
    handler('b');
    expect(inspect(job)).toBe("Job { name: 'search', state: 'cancelled' }");
    expect(await failure(job)).toBeInstanceOf(Cancelled);
  });

  test('can be cancelled, and then leaves no timer', () => {
    const { engine, job } = waiting();
    job.cancel();
    expect(engine.clock.nextStop(0)).toBe(Infinity);
  });

  test('is cancelled with its owner, and so are later calls', () => {
    let owner;
    const { engine, handler, log, job } = waiting((host) => ({ owner: (owner = host.createWidget()) }));
    owner.destroy();
    expect([job.state, handler('b').state, engine.clock.nextStop(0)]).toEqual([
      'cancelled',
      'cancelled',
      Infinity,
    ]);
    expect(log).toEqual([]);
  });

  test('is cancelled when the engine closes', async () => {
    const { engine, log, job } = waiting();
    await engine.close();
    expect([job.state, log]).toEqual(['cancelled', []]);
  });

  test('is run by runUntilIdle()', async () => {
    const { engine, log } = waiting();
    await engine.runUntilIdle();
    expect(log).toEqual(['a@100']);
  });

  test('is superseded in turn if the waiter of the call before it calls again', () => {
    const { engine, handler, log, job } = waiting();
    engine.start(function* () {
      try {
        yield* job;
      } catch {
        handler('c');
      }
    });
    const second = handler('b');
    engine.advance(500);
    expect([second.state, log]).toEqual(['cancelled', ['c@100']]);
  });

  test('keeps idle() waiting on the real clock, and keeps the context of its own call', async () => {
    const engine = headless();
    const store = new AsyncLocalStorage();
    const handler = engine.async(async () => store.getStore(), { [kind]: 20 });
    const jobs = [1, 2, 3].map((n) => store.run(n, handler));
    await engine.idle();
    expect(jobs[2].result).toBe(3);
  });

  test('keeps the program alive until it has run', async () => {
    const { code, stdout } = await script(`import { HeadlessEngine } from 'async-gui/headless';
      const save = new HeadlessEngine().async((text) => console.log(text), { ${kind}: 30 });
      for (const text of 'abc') save(text);`);
    expect([code, stdout.at(-2)]).toEqual([0, 'c']);
  });
});

test('a call that waits for the running one says so, and does not start when their owner is destroyed', () => {
  let owner;
  const { engine, handler, log } = setUp(
    (host) => ({ throttle: 10, overlap: 'drop', owner: (owner = host.createWidget()) }),
    100,
  );
  const jobs = [handler('a'), handler('b')];
  engine.advance(50);
  expect(formatJobTree(engine)).toBe('search waits for sleep(100)\nsearch waits for Job search');
  owner.destroy();
  expect([jobs.map(({ state }) => state), log]).toEqual([['cancelled', 'cancelled'], ['a@0']]);
});

test('a handler that calls itself is throttled too', () => {
  const engine = manual();
  const times = [];
  const poll = engine.async(() => void (times.push(engine.clock.currentTime) < 3 && poll()), {
    throttle: 100,
  });
  poll();
  engine.advance(1000);
  expect(times).toEqual([0, 100, 200]);
});

test('the failure of a late call is reported, and later calls still run', async () => {
  const engine = manual();
  const parse = engine.async((text) => JSON.parse(text), { debounce: 10 });
  parse('{');
  engine.advance(10);
  const job = parse('1');
  engine.advance(10);
  expect([await reported(engine), job.result]).toEqual([[expect.any(SyntaxError)], 1]);
});

test('as a decorator, it counts each instance alone', () => {
  const engine = manual();
  const value = function () {
    return this.name;
  };
  const prototype = Object.defineProperty({}, 'save', engine.async({ debounce: 10 })({}, 'save', { value }));
  const [a, b] = ['a', 'b'].map((name) => Object.assign(Object.create(prototype), { name }));
  const jobs = [a.save(), b.save(), a.save()];
  engine.advance(10);
  expect(jobs.map((job) => job.finished && job.result)).toEqual([false, 'b', 'a']);
});

test('bad options are refused', () => {
  const engine = manual();
  expect(() => engine.async(() => {}, { debounce: '1' })).toThrow(InvalidArgumentError);
  expect(() => engine.async({ throttle: Infinity })).toThrow(OutOfRangeError);
  expect(() => engine.async({ debounce: 1, throttle: 1 })).toThrow('not both');
});
