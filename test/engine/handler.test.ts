import { EventEmitter } from 'node:events';
import {
  defer,
  InvalidArgumentError,
  Job,
  OutOfRangeError,
  return_result,
  ReturnResult,
  returnResult,
  sleep,
  Task,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import { finishEarly } from '../fixtures/work.js';
import { forever, gate, headless, manual, range, reported } from '../support/engine.js';
import { node, project, TSX } from '../support/project.js';

test('keeps this and the arguments, and returns a job for each call', () => {
  const handler = manual().async(function* greet(greeting, mark) {
    return `${greeting} ${this.name}${mark}`;
  });
  const job = handler.call({ name: 'Ada' }, 'Hello', '!');
  expect(job).toBeInstanceOf(Job);
  expect([job.result, handler.name, handler.length]).toEqual(['Hello Ada!', 'greet', 2]);
});

describe('kinds of function', () => {
  test('a plain function gives its value as it is', () => {
    const engine = manual();
    expect(engine.async(() => [1, 2])().result).toEqual([1, 2]);
  });

  test('an async function is awaited', async () => {
    expect(await manual().async(async (n) => n + 1)(1)).toBe(2);
  });

  test('an async generator can both await and yield', async () => {
    const log = [];
    const handler = headless().async(async function* () {
      const a = await Promise.resolve(1);
      yield* defer(() => log.push('deferred'));
      const b = yield new Task((n) => n + 1, a);
      const c = yield* new Task((n) => n + 1, b);
      try {
        yield 'nonsense';
      } catch (error) {
        return [a, b, c, error.code];
      }
    });
    expect([await handler(), log]).toEqual([[1, 2, 3, 'ERR_NOT_AN_OPERATION'], ['deferred']]);
  });

  test('a cancelled async generator runs its finally block before the job ends', async () => {
    const log = [];
    const event = gate();
    const job = headless().async(async function* () {
      try {
        yield* event.wait;
      } catch {
        log.push('catch');
      } finally {
        await Promise.resolve();
        log.push('finally');
      }
    })();
    await expect.poll(() => event.waiters).toBe(1);
    job.cancel();
    await expect(job).rejects.toMatchObject({ code: 'ERR_CANCELLED' });
    expect(log).toEqual(['finally']);
  });
});

describe('returnResult', () => {
  test('ends the handler, in either spelling', () => {
    const engine = manual();
    for (const end of [
      returnResult,
      return_result,
      (value) => {
        throw new ReturnResult(value);
      },
    ]) {
      expect(
        engine.async(function* () {
          end(7);
          return 0;
        })().result,
      ).toBe(7);
    }
  });

  test('in a yielded generator, ends just that one', () => {
    function* inner() {
      returnResult(1);
    }
    expect(
      manual().start(function* () {
        return [yield inner(), yield [inner()]];
      }).result,
    ).toEqual([1, [1]]);
  });

  test('in a task, ends the handler', async () => {
    expect(
      await headless().start(function* () {
        yield new Task(finishEarly, 9);
        return 0;
      }),
    ).toBe(9);
  });
});

describe('overlap', () => {
  function setUp(overlap) {
    const engine = manual();
    const log = [];
    const handler = engine.async(
      function* (name) {
        log.push(`+${name}`);
        try {
          yield* sleep(10);
        } finally {
          log.push(`-${name}`);
        }
      },
      { overlap },
    );
    return { engine, log, handler };
  }

  test.each([
    [undefined, '+a +b +c -a -b -c', 'started started started', 'finished finished finished'],
    ['restart', '+a -a +b -b +c -c', 'cancelled cancelled started', 'cancelled cancelled finished'],
    ['drop', '+a -a', 'started cancelled cancelled', 'finished cancelled cancelled'],
    ['queue', '+a -a +b -b +c -c', 'started created created', 'finished finished finished'],
  ])('%s', (overlap, order, before, after) => {
    const { engine, log, handler } = setUp(overlap);
    const jobs = ['a', 'b', 'c'].map((name) => handler(name));
    const states = () => jobs.map(({ state }) => state).join(' ');
    expect(states()).toBe(before);
    engine.advance(30);
    expect([log.join(' '), states()]).toEqual([order, after]);
    expect(handler('d').state).toBe('started');
  });

  test('a queued call that is cancelled never runs, and the queue outlives a failure', async () => {
    const engine = manual();
    const ran = [];
    const handler = engine.async(
      function* (n) {
        ran.push(n);
        yield* sleep(1);
        if (n === 0) throw new Error('boom');
      },
      { overlap: 'queue' },
    );
    range(3, handler)[1].cancel();
    engine.advance(5);
    expect([ran, await reported(engine)]).toEqual([[0, 2], [new Error('boom')]]);
  });

  test('a long queue does not grow the stack', () => {
    const engine = manual();
    const handler = engine.async(
      function* (n) {
        if (n === 0) yield* sleep(1);
        return n;
      },
      { overlap: 'queue' },
    );
    const jobs = range(50_000, handler);
    engine.advance(1);
    expect(jobs.at(-1).result).toBe(49_999);
  });

  test('holds for a handler that calls itself before its first yield', () => {
    let runs = 0;
    const handler = manual().async(
      function* () {
        runs++;
        handler();
        yield* forever;
      },
      { overlap: 'drop' },
    );
    handler();
    expect(runs).toBe(1);
  });

  test('counts each instance alone for a method, but not each emitter for a listener', () => {
    const { log, handler } = setUp('drop');
    class Panel {}
    Panel.prototype.load = handler;
    const [one, two] = [new Panel(), new Panel()];
    for (const [panel, name] of [
      [one, 'a'],
      [one, 'b'],
      [two, 'c'],
    ])
      panel.load(name);
    for (const name of ['d', 'e']) new EventEmitter().on('click', handler).emit('click', name);
    expect(log).toEqual(['+a', '+c', '+d']);
  });
});

test('bad input throws at the call, and is named', () => {
  const engine = manual();
  expect(() => engine.async(undefined)).toThrow(InvalidArgumentError);
  expect(() => engine.async(forever[Symbol.iterator]())).toThrow('must be a function');
  expect(() => engine.async(() => {}, { overlaps: 'drop' })).toThrow('no option "overlaps"');
  expect(() => engine.async(() => {}, { overlap: 'replace' })).toThrow(OutOfRangeError);
  expect(() => engine.async({ overlap: 'replace' })).toThrow("'restart'");
  expect(() => engine.async(() => {}, 'drop')).toThrow('must be an object');
});

test.each([
  ['standard', false],
  ['legacy', true],
])('works as a %s decorator', async (_, experimentalDecorators) => {
  const folder = project({
    'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'es2022', experimentalDecorators } }),
    'main.ts': `
      import { sleep } from 'async-gui';
      import { HeadlessEngine } from 'async-gui/headless';
      const engine = new HeadlessEngine();
      class Panel {
        constructor(readonly name: string) {}
        @engine.async *greet(mark: string) { yield* sleep(1); return this.name + mark; }
        @engine.async({ overlap: 'restart' }) *load() { yield* sleep(1); }
      }
      const [a, b] = [new Panel('a'), new Panel('b')];
      console.log([a.load(), b.load(), a.load()].map((job) => job.state).join(), await a.greet('!'));
      try { class Bad { @engine.async field = 1; } } catch (error) { console.log(error.message); }`,
  });
  const { stdout, stderr } = await node(folder, [TSX, 'main.ts']);
  expect(stderr).toBe('');
  expect(stdout).toMatch(/^cancelled,started,started a!\n@engine.async is for methods/);
});
