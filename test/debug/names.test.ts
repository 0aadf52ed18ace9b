import { inspect } from 'node:util';
import {
  all,
  Channel,
  confirmDialog,
  DedicatedWorker,
  defer,
  event,
  failAfter,
  gui,
  GTask,
  InvalidArgumentError,
  Job,
  Lock,
  MultiTask,
  openNursery,
  ProcessTask,
  Queue,
  race,
  Runner,
  Semaphore,
  sleep,
  spawn,
  start,
  StatefulEvent,
  Stream,
  Task,
  Topic,
  until,
} from 'async-gui';
import { formatJobTree, jobTree } from 'async-gui/debug';
import { describe, expect, test } from 'vitest';
import { add } from '../fixtures/work.js';
import { forever, headless, manual, range, reported } from '../support/engine.js';
import { node, project, script, TSX } from '../support/project.js';

const print = (value) => inspect(value, { breakLength: Infinity });

function* idle() {
  yield* forever;
}

describe("a job's name", () => {
  test("is its function's, however that is given", () => {
    const engine = manual();
    async function fetchAll() {}
    async function* watch() {}
    const jobs = [
      engine.start(idle),
      engine.start(idle()),
      start(idle()),
      new Job(idle),
      engine.async(idle)(),
      engine.startSoon(idle),
      engine.start(new Job(idle)),
    ];
    expect(jobs.map(({ name }) => name)).toEqual(range(7, () => 'idle'));
    expect([engine.start(fetchAll).name, engine.start(watch).name]).toEqual(['fetchAll', 'watch']);
  });

  test('is the same after the job has ended', () => {
    function* quick() {
      yield* all([]);
    }
    const job = start(quick());
    expect([job.state, job.name]).toEqual(['finished', 'quick']);
  });

  test('is that of the operation that it runs', () => {
    const engine = manual({ tasks: 'manual' });
    const bodies = [
      sleep(5),
      new Task(add, 1, 2),
      new Queue().get(),
      [forever],
      new Promise(() => {}),
      () => forever,
    ];
    expect(bodies.map((body) => engine.start(body).name)).toEqual([
      'sleep(5)',
      'Task add',
      'Queue.get',
      'all',
      'promise',
      'anonymous',
    ]);
  });

  test('can be chosen', () => {
    const engine = manual();
    let child;
    engine.start(openNursery((nursery) => void (child = nursery.start(idle, { name: 'd' }))));
    const jobs = [
      engine.async(idle, { name: 'a' })(),
      engine.start(idle, { name: 'b' }),
      start(idle, { name: 'c' }),
      child,
      Object.assign(start(idle), { name: 'e' }),
    ];
    expect(jobs.map(({ name }) => name).join('')).toBe('abcde');
    for (const bad of [
      () => start(idle, { name: 1 }),
      () => engine.start(idle, { name: 1 }),
      () => engine.async(idle, { name: 1 }),
    ])
      expect(bad).toThrow(InvalidArgumentError);
  });

  test('outlasts a runner that wraps it', () => {
    const engine = manual();
    engine.createRunner = (gen) =>
      new Runner(
        engine,
        (function* wrapper() {
          yield* gen;
        })(),
      );
    expect([engine.async(idle)().name, engine.start(idle()).name]).toEqual(['idle', 'idle']);
  });

  test('is in what onError gets: a throw, a value that is no error, and a late rejection', async () => {
    const engine = manual();
    const error = new Error('full');
    engine.async(function save() {
      throw error;
    })();
    engine.async(function load() {
      throw 'text';
    })();
    let reject;
    engine
      .start(function* refresh() {
        yield* failAfter(5, () => new Promise((_, fail) => (reject = fail)));
      })
      .cancel();
    reject(new Error('late'));
    const errors = await reported(engine);
    expect(errors.map(({ stack }) => stack.split('\n').at(-1).trim()).toSorted()).toEqual(
      ['load', 'refresh', 'save'].map((name) => `--- in the job ${name} ---`),
    );
    expect([errors.includes(error), error.message]).toEqual([true, 'full']);
  });

  test('does not keep a chain of ended jobs alive, or the maker of a handler', async () => {
    const source = `import { HeadlessEngine } from 'async-gui/headless';
      const engine = new HeadlessEngine();
      function* save(previous, page) { return [previous, page].length; }
      class Form { constructor() { globalThis.handler = engine.async(globalThis.unnamed); } }
      globalThis.unnamed = [() => {}][0];
      const refs = [new WeakRef(new Form())];
      let last;
      for (let i = 0, page; i < 100; i++) last = engine.start(save(last, (refs.push(new WeakRef((page = {}))), page)));
      setTimeout(() => { gc(); console.log(last.name, refs.slice(0, 90).filter((ref) => ref.deref()).length); });`;
    expect((await script(source, { flags: ['--expose-gc'] })).stdout).toBe('save 0\n');
  });

  test('does not keep an odd error from onError', async () => {
    const engine = manual();
    const odd = [
      Object.freeze(new Error('frozen')),
      Object.defineProperty(new Error('odd'), 'stack', { get: () => odd.no.such }),
    ];
    for (const error of odd)
      engine.start(function save() {
        throw error;
      });
    expect((await reported(engine)).map((error) => odd.indexOf(error))).toEqual([0, 1]);
  });

  test("follows the line where a task was made, with none of the library's, also with source maps on", async () => {
    const source = `import { Task } from 'async-gui';
      import { HeadlessEngine } from 'async-gui/headless';
      new HeadlessEngine().start(function* save() { yield* new Task(() => JSON.parse('{')); });`;
    const { stderr } = await node(project({ 'main.js': source }), [TSX, 'main.js']);
    expect(stderr).toMatch(/started here ---\n +at save .*main.js:3.*\n +--- in the job save ---/);
  });

  test('is the line of a handler that has none', async () => {
    const { stderr } = await script(`import { HeadlessEngine } from 'async-gui/headless';
      const onClick = new HeadlessEngine().async(function* () { throw new Error('no'); });
      onClick();`);
    expect(stderr).toContain('--- in the job anonymous (main.js:2) ---');
  });
});

describe('console.log', () => {
  test('shows a job in each state, and none of its insides', async () => {
    const engine = manual();
    const queue = new Queue();
    const job = new Job(function* take() {
      return yield* queue.get();
    });
    const seen = [print(job)];
    seen.push(print(engine.start(job)));
    queue.putNowait(7);
    const failed = engine.start(function fail() {
      throw new RangeError('no');
    });
    failed.catch(() => {});
    expect([...seen, print(job), print(failed)]).toEqual([
      "Job { name: 'take', state: 'created' }",
      "Job { name: 'take', state: 'started', waitsFor: 'Queue.get' }",
      "Job { name: 'take', state: 'finished', result: 7 }",
      "Job { name: 'fail', state: 'failed', error: 'RangeError: no' }",
    ]);
    expect(print({ a: { b: { job } } })).toContain("name: 'take'");
  });

  test('shows what a job waits for, also inside blocks', () => {
    const engine = manual({ tasks: 'manual' });
    const lock = new Lock();
    engine.start(lock.acquire());
    const waits = {
      'Task add': new Task(add, 1, 2),
      'ProcessTask add': new ProcessTask(add, 1, 2),
      'MultiTask of 2': new MultiTask([new Task(add, 1, 2), new Task(add, 1, 2)]),
      'Channel.get': new Channel().get(),
      'Lock.acquire': lock.hold(() => {}),
      'Job idle': engine.start(idle),
      "event('clicked')": event(engine.createWidget(), 'clicked'),
      confirmDialog: confirmDialog('Sure?'),
      promise: until(new Promise(() => {})),
      'Stream.next': new Stream(() => {}).forEach(() => {}),
      'Queue.get': failAfter(5, () => new Queue().get()),
      'race(sleep(5), idle)': race(sleep(5), idle()),
      'all(idle, idle, idle, idle, 2 more)': all(range(6, idle)),
    };
    for (const [label, operation] of Object.entries(waits))
      expect(
        print(
          engine.start(function* () {
            yield* operation;
          }),
        ),
      ).toContain(`waitsFor: ${inspect(label)}`);
  });

  test('shows tasks, streams, queues, locks and events', () => {
    const engine = manual();
    const [queue, lock, fired, topic] = [
      new Queue({ capacity: 2 }),
      new Lock(),
      new StatefulEvent(),
      new Topic(),
    ];
    engine.start(queue.get());
    for (const name of ['first', 'second']) engine.start(lock.hold(idle), { name });
    fired.fire(3);
    const stream = topic.subscribe();
    topic.publish(1);
    const task = new Task(add, 1, 2);
    expect(
      [
        task.with({ timeout: 5 }),
        new MultiTask([task]),
        stream,
        queue,
        new Channel(),
        topic,
        lock,
        new Semaphore(3),
        fired,
        sleep(5),
        new DedicatedWorker(),
      ].map(print),
    ).toEqual([
      "Task { fn: 'add', args: [ 1, 2 ], timeout: 5 }",
      'MultiTask { tasks: 1, maxWorkers: Infinity, unordered: false }',
      "Stream { state: 'open', unread: 1, waiting: 0 }",
      'Queue { size: 0, capacity: 2, closed: false, waitingToGet: 1, waitingToPut: 0 }',
      'Channel { size: 0, capacity: 64, closed: false, waitingToGet: 0, waitingToPut: 0 }',
      'Topic { subscribers: 1, closed: false }',
      "Lock { locked: true, holder: 'first', waiting: 1 }",
      'Semaphore { value: 3, waiting: 0 }',
      'StatefulEvent { isFired: true, params: 3, waiting: 0 }',
      '[Operation: sleep(5)]',
      'DedicatedWorker { calls: 0, closed: false }',
    ]);
  });

  test('copes with a value that holds itself', () => {
    const args = [];
    args.push(new Task(add, args));
    expect(inspect(args[0], { depth: null })).toBe("Task { fn: 'add', args: [ [ [Circular Task] ] ] }");
  });
});

describe('the job tree', () => {
  test('has each job under its parent, and no blocks', () => {
    const engine = manual({ tasks: 'manual' });
    const scan = engine.async(
      function* scan() {
        yield* spawn(function* spinner() {
          yield* sleep(100);
        });
        yield* failAfter(500, () =>
          all([
            new Task(add, 1, 2),
            function* () {
              yield* spawn(idle);
              yield* new Queue().get();
            }.call(),
          ]),
        );
      },
      { overlap: 'queue' },
    );
    scan();
    scan();
    expect(formatJobTree(engine).split('\n')).toEqual([
      'scan waits for all(Task add, anonymous)',
      '├─ spinner waits for sleep(100)',
      '├─ sleep(500)',
      '├─ Task add',
      '└─ anonymous waits for Queue.get',
      '   └─ idle waits for action',
      'scan has yet to start',
    ]);
    expect(JSON.parse(JSON.stringify(jobTree(engine)))[0].children[0]).toEqual({
      name: 'spinner',
      state: 'started',
      waitsFor: 'sleep(100)',
      children: [],
    });
  });

  test('shows clean-up, and what a task has asked for', () => {
    const engine = manual();
    engine.start(function* leave() {
      yield* defer(() => sleep(5));
    });
    engine.start(
      new GTask(
        function copy(ask) {
          return ask();
        },
        gui(() => confirmDialog('Replace?')),
      ),
    );
    expect(formatJobTree(engine).split('\n')).toEqual([
      'leave waits for clean-up',
      '└─ defer waits for sleep(5)',
      'GTask copy',
      'request of copy() waits for confirmDialog',
    ]);
    engine.advance(5);
  });

  test('may be empty or deep, and needs an engine', () => {
    const engine = headless();
    expect([jobTree(engine), formatJobTree(engine)]).toEqual([[], 'There are no jobs.']);
    function* nest(depth) {
      if (depth > 0) yield* spawn(nest(depth - 1));
      yield* forever;
    }
    engine.start(nest(2000));
    expect(formatJobTree(engine).split('\n').length).toBe(2001);
    expect(() => jobTree({})).toThrow('jobTree() takes an engine');
  });
});
