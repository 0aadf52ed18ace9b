import { describe, expect, test } from 'vitest';
import { DEBUG, lineOf, warningsIn } from '../support/debugging.js';
import { node, project, script, TSX } from '../support/project.js';

const HEAD = `import { all, Channel, confirmDialog, defer, disableCancellation, failAfter, Lock, moveOnAfter, MultiTask, Queue, race, sleep, sleepForever, spawn, Task, until, waitAny } from 'async-gui';
import { formatJobTree } from 'async-gui/debug';
import { HeadlessEngine } from 'async-gui/headless';
const engine = new HeadlessEngine({ tasks: 'inline', gracePeriod: 50 });
const [queue, a, b] = [new Queue(), new Lock(), new Lock()];
function add(x, y) { return x + y; }
`;

async function run(body, { env = DEBUG, files } = {}) {
  const source = HEAD + body;
  const { code, stdout, stderr } = await script(source, { env, files });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return { stdout, warnings: warningsIn(stderr), at: (mark) => lineOf(source, mark) };
}

describe('an operation that is never run', () => {
  test.each([
    ['sleep(5)', 'sleep(5);'],
    ['Task add', 'new Task(add, 1, 2);'],
    ['Task add', 'new Task(add, 1, 2).with({ timeout: 5 })'],
    ['Queue.put', 'if (queue) queue.put(1);'],
    ['Channel.put', 'new Channel().put(1);'],
    ['Lock.hold', 'a.hold(() => {});'],
    ['all', 'all([sleep(1), sleep(2)].map((wait) => wait));'],
    ['confirmDialog', "if (confirmDialog('Sure?')) add(1, 2);"],
    ['Task add', 'const sum = new Task(add, 1, 2); String(sum);'],
    ['MultiTask of 0', 'add(new MultiTask([]), 1);'],
  ])('is reported once, with its line: %s in `%s`', async (label, statement) => {
    const { warnings, at } = await run(`const save = engine.async(function* save() {
      yield* sleep(1)
      ${statement} // HERE
    });
    await save(); await save();`);
    expect(warnings).toEqual([
      expect.stringContaining(
        `[ASYNC_GUI_NEVER_RUN] ${label} at ${at()} was made by the job save and never run.`,
      ),
    ]);
  });

  test('is reported while its job goes on, and in an async handler', async () => {
    const { stdout, warnings, at } = await run(`
      process.on('warning', () => { console.log(job.state); job.cancel(); });
      const job = engine.start(async function poll() {
        await null;
        sleep(5); // HERE
        await engine.start(sleep(30_000), { signal: job.signal });
      });`);
    expect([stdout, warnings]).toEqual([
      'started\n',
      [expect.stringContaining(`${at()} was made by the job poll`)],
    ]);
  });

  test('is reported once if it is awaited, and not at all without the debug mode', async () => {
    expect((await run('engine.start(async () => { await sleep(5); });')).warnings).toEqual([
      expect.stringContaining('was awaited'),
    ]);
    for (const value of ['', '0'])
      expect(
        (await run('engine.start(function* () { sleep(5); });', { env: { ASYNC_GUI_DEBUG: value } }))
          .warnings,
      ).toEqual([]);
  });

  test("may be one of the program's own generators", async () => {
    const { warnings, at } = await run(
      `import { blink } from './blink.js';
      function* fade(ms) { yield* sleep(ms); }
      const view = {
        fade() {},
      };
      await engine.start(function* () {
        yield* fade(1);
        view.fade();
        fade(add(1, 2)); // A
        blink() // B
        if (fade(2)) add(1, 2); // C
        yield* all([
          fade(1),
          blink()
        ]);
      });`,
      { files: { 'blink.js': 'export function* blink() {}' } },
    );
    expect(warnings.map((warning) => /generator (.*) is made/.exec(warning)?.[1])).toEqual([
      `fade() at ${at('A')}`,
      `blink() at ${at('B')}`,
      `fade() at ${at('C')}`,
    ]);
  });
});

test.each([
  'yield* [new Task(add, 1, 2), // HERE\n sleep(1)];',
  'yield* [\n new Task(add, 1, 2), // HERE\n new Task(add, 3, 4),\n];',
  'const [x, y] = [1, 2]; const one = sleep(x); // HERE\n const two = sleep(y); yield* [one, two];',
  'yield* [1, 2].map((n) => new Task(add, n, n)); // HERE',
  'const tasks = [1, 2].map((n) => new Task(add, n, n)); // HERE\n yield* tasks;',
  'const tasks = []; tasks.push(sleep(1)); // HERE\n yield* tasks;',
])('yield* of an array is reported: %j', async (statements) => {
  const { warnings, at } = await run(`await engine.start(function* () {\n${statements}\n});`);
  expect(warnings).toEqual([expect.stringMatching(`ARRAY_DELEGATED.* at ${at()} is in an array`)]);
});

test('a correct program prints nothing', async () => {
  const { stdout, warnings } = await run(`
    function* later(operation) { yield* sleep(1); yield* operation; }
    function* tasks() { yield* [new Task(add, 1, 2), new Task(add, 3, 4)]; }
    const pause = () =>
      sleep(1);
    function* draw() {}
    function* paint() {}
    function redraw(draw) { const { paint } = { paint: draw }; draw(); paint(); }
    const asset = '${'x'.repeat(12e6)}';
    let kept;
    await engine.start(function* () { kept = sleep(1); });
    await new Promise((resolve) => setTimeout(resolve, 20));
    await engine.start(function* () {
      yield* race(() => 1, sleep(5), new Task(add, 1, 2), all([sleep(1), queue.get()]), later(sleep(2)));
      yield* waitAny(sleep(0), later(sleep(3)), moveOnAfter(5, () => sleep(4)));
      yield [sleep(1), new Task(add, 1, 2)];
      yield sleep(1);
      yield*
        pause();
      yield* new MultiTask(tasks());
      yield* new Task(add, 1, 2).with({ priority: 1 }).with({ timeout: 5000 });
      yield* kept;
      const maybe = sleep(1);
      if (!kept) yield* maybe;
      const table = { short: sleep(1), long: sleep(2) };
      yield* table.short;
      for (const task of [1, 2].map((n) => new Task(add, n, n))) if (yield* task) break;
      engine.answer(true); engine.answer(true); engine.answer(true);
      yield* confirmDialog('One?');
      yield confirmDialog('Two?');
      yield async function () { await confirmDialog('Three?'); await new Channel().put(1); }.call();
    });
    engine.start(function* () { const second = sleep(1); yield* sleepForever(); yield* second; }).cancel();
    await engine.start(function* () { const second = sleep(1); yield* new Task(add, 1n, 2); yield* second; }).catch(() => {});
    await engine.close();
    console.log('done');`);
  expect([stdout, warnings]).toEqual(['done\n', []]);
});

describe('locks', () => {
  const END = 'await engine.start(sleep(100));';

  test('a cycle is reported once, with each job and its line', async () => {
    const { warnings, at } = await run(`
      engine.start(function* save() { yield* a.hold(function* () { yield* sleep(1);
        yield* b.acquire(); // A
      }); });
      engine.start(function* load() { yield* b.acquire(); yield* sleep(1);
        yield* all([a.hold(() => {})]); // B
      });
      engine.start(function* bystander() { yield* a.acquire(); });
      ${END} ${END}`);
    expect(warnings).toEqual([
      expect.stringContaining("[ASYNC_GUI_DEADLOCK] Deadlock: 2 jobs wait for each other's locks"),
    ]);
    expect(warnings[0].split('\n').slice(1).toSorted()).toEqual([
      `    Lock.hold (in load) waits at ${at('B')} for a lock that save holds`,
      `    save waits at ${at('A')} for a lock that load holds`,
    ]);
  });

  test.each([
    ['itself', 'yield* a.acquire();', 'save waits at # for a lock that it holds itself'],
    [
      'a job that it waits for',
      'const job = engine.start(function* other() { yield* a.acquire(); }); yield* sleep(1); yield* job;',
      'other waits at # for a lock that save holds',
    ],
    [
      'an async function',
      'yield (async () => { await engine.start(function* other() { yield* a.acquire(); }); })();',
      'other waits at # for a lock that save holds',
    ],
  ])('so is a job whose lock is asked for by %s', async (_, statement, line) => {
    const { warnings, at } = await run(`engine.start(function* save() { yield* a.hold(function* () {
      ${statement} // HERE
    }); }); ${END}`);
    expect(warnings.map((warning) => warning.split('\n'))).toEqual([
      [expect.stringContaining('the job save holds a lock'), `    ${line.replace('#', at())}`],
    ]);
  });

  test('waits that can end are not', async () => {
    const { warnings } = await run(`
      const tryBoth = (first, second) => engine.start(first.hold(function* () { yield* sleep(1); yield* moveOnAfter(50, () => second.hold(() => {})); }));
      await Promise.all([tryBoth(a, b), tryBoth(b, a)]);
      const both = (first, second) => first.hold(function* () { yield* sleep(1); yield* second.hold(() => {}); });
      await Promise.all([engine.start(race(both(a, b), sleep(100))), engine.start(both(b, a))]);
      await engine.start(function* () {
        yield* a.acquire();
        const child = yield* spawn(a.hold(() => {}));
        yield* race(a.acquire(), sleep(20));
        a.release();
        yield* child;
      });`);
    expect(warnings).toEqual([]);
  });
});

test('close() prints what it cuts short', async () => {
  const { warnings, at } = await run(`
    const real = new HeadlessEngine({ gracePeriod: 50, onError() {} });
    await new Promise((onProgress) => real.start(new Task(function grind() { this.progress(); for (;;); }).with({ onProgress })));
    real.start(function* save() {
      yield* disableCancellation(function* () {
        yield* queue.get(); // HERE
      });
    });
    await real.close();`);
  expect(warnings.map((warning) => warning.split('\n'))).toEqual([
    [
      expect.stringContaining('[ASYNC_GUI_GRACE_OVER]'),
      `    save waits for Queue.get at ${at()}`,
      '    The task grind is running in thread 1',
    ],
  ]);
});

test.each([
  ['main.js', []],
  ['main.ts', [TSX]],
])('the job tree of %s has the line where each job waits', async (file, args) => {
  const source = `${HEAD}
    const made = queue.get();
    function* inner() {
      yield* made; // nested
    }
    engine.start(function* nested() { yield* failAfter(1e9, function* () { yield* inner(); }); });
    engine.start(function* plain() {
      yield queue.get(); // plain
    });
    engine.start(function* promised() {
      yield new Promise(() => {}); // promised
    });
    engine.start(function* racing() {
      yield* race( // racing
        sleepForever(), // child
      );
    });
    engine.start(async function asking() {
      await null;
      await confirmDialog('Sure?'); // asking
    });
    setImmediate(() => { console.log(formatJobTree(engine)); engine.quit(); });`;
  const { stdout, stderr } = await node(project({ [file]: source }), [...args, file], DEBUG);
  const at = (mark) => `at ${lineOf(source, mark, file)}`;
  expect([stderr, ...warningsIn(stdout)[0].split('\n')]).toEqual([
    '',
    `nested waits for Queue.get ${at('nested')}`,
    `└─ sleep(1000000000)`,
    `plain waits for Queue.get ${at('plain')}`,
    `promised waits for promise ${at('promised')}`,
    `racing waits for race(sleepForever) ${at('racing')}`,
    `└─ sleepForever ${at('child')}`,
    `asking waits for Job confirmDialog ${at('asking')}`,
    `confirmDialog ${at('asking')}`,
  ]);
});

describe('retry, deadlines, ready children and debounced calls', () => {
  const IMPORTS = "import { Deadline, openNursery, retry } from 'async-gui';";

  test('give no warning, and show where they wait', async () => {
    const { stdout, warnings, at } = await run(`${IMPORTS}
    const jobs = [
      engine.start(function* load() {
        yield* retry(() => JSON.parse('{'), { delay: 1e6 }); // RETRY
      }),
      engine.start(function* main() {
        yield* openNursery(function* (nursery) {
          yield* nursery.startAndWait(function* server() { // START
            yield* failAfter(new Deadline(1e6), () => queue.get()); // LIMIT
          });
        });
      }),
      engine.async(function* search() {}, { debounce: 1e6 })(),
    ];
    console.log(formatJobTree(engine));
    for (const job of jobs) job.cancel();
    await engine.start(function* () { yield* retry(new Task(add, 1, 2)); });`);
    expect(warnings).toEqual([]);
    expect(warningsIn(stdout)[0].split('\n')).toEqual([
      `load waits for sleep(1000000) before attempt 2 of 3 at ${at('RETRY')}`,
      `main waits for server to be ready at ${at('START')}`,
      `└─ server waits for Queue.get at ${at('LIMIT')}`,
      expect.stringContaining('└─ Deadline(1000000)'),
      'search waits for debounce(1000000)',
    ]);
  });

  test.each([
    ['retry(Task add)', 'retry(new Task(add, 1, 2));'],
    ['nursery.startAndWait', 'nursery.startAndWait((ready) => ready());'],
  ])('%s without yield* is reported', async (label, statement) => {
    const { warnings, at } = await run(`${IMPORTS}
    await engine.start(openNursery(function* (nursery) {
      ${statement} // HERE
    }));`);
    expect(warnings).toEqual([expect.stringContaining(`[ASYNC_GUI_NEVER_RUN] ${label} at ${at()}`)]);
  });
});
