// What the driver does in any engine. Each real toolkit has the tests of suite.ts besides.
import { confirmDialog, Engine, NotSupportedError, promptDialog, sleep, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { drive } from 'async-gui/testing';
import { describe, expect, test, vi } from 'vitest';
import { add } from '../fixtures/work.js';
import { driver, range } from '../support/engine.js';
import { script } from '../support/project.js';

const BRIEF = { timeout: 20 };

/** A driver for a toolkit that only describes these nodes. */
function showing(...children) {
  class Still extends Engine {
    toolkit = { describeWindows: () => [{ role: 'window', text: 'Main', children }] };
  }
  return driver(new Still());
}

const at = (role, x, y, more, width = 80) => ({ role, bounds: { x, y, width, height: 20 }, ...more });
const label = (text, x, y) => at('text', x, y, { text });
const field = (value, x, y, more) => at('textbox', x, y, { value, ...more });

describe("a field's label", () => {
  test.each([
    ['to its left', [field('b', 100, 30), field('a', 100, 0), label('A', 0, 0), label('B', 0, 30)]],
    ['above it, in columns', [label('A', 0, 0), label('B', 100, 0), field('a', 0, 20), field('b', 100, 20)]],
    ['in one row', [label('A', 0, 0), field('a', 100, 0), label('B', 200, 0), field('b', 300, 0)]],
    [
      'outside its frame',
      [
        label('A', 0, 0),
        at('generic', 100, 0, { children: [field('a', 100, 0)] }),
        label('B', 0, 30),
        field('b', 0, 50),
      ],
    ],
    [
      'linked, wherever it is',
      [label('A', 0, 0), field('b', 100, 0, { label: 'B' }), field('a', 0, 60, { label: 'A' })],
    ],
  ])('is the one %s', async (_, children) => {
    const ui = showing(...children);
    expect([await ui.getByLabel('A').inputValue(), await ui.getByLabel('B').inputValue()]).toEqual([
      'a',
      'b',
    ]);
  });

  test('is not one that belongs to another field', async () => {
    const beside = showing(label('A', 0, 0), field('a', 100, 0), field('other', 0, 30));
    const linked = showing(label('A', 0, 0), field('other', 100, 0), field('a', 0, 30, { label: 'A' }));
    for (const ui of [beside, linked]) expect(await ui.getByLabel('A').inputValue()).toBe('a');
  });
});

test("texts match as in Playwright, and a locator's steps narrow it", async () => {
  const group = (text, y) =>
    at('group', 0, y, { text, children: [at('button', 0, y, { text: 'Save  all' })] });
  const ui = showing(
    group('Second', 30),
    group('First', 0),
    at('button', 0, 60, { text: 'Save', hidden: true }),
  );
  const counts = [['save'], ['save', { exact: true }], [' Save all ', { exact: true }], [/^S.*l$/g]];
  expect(await Promise.all(counts.map((args) => ui.getByText(...args).count()))).toEqual([2, 0, 2, 2]);
  expect(await ui.getByRole('group').nth(-1).textContent()).toBe('Second Save  all');
  expect(await ui.getByRole('group').filter({ hasNotText: 'Second' }).getByRole('button').all()).toHaveLength(
    1,
  );
  expect(await ui.getByRole('group').getByRole('group').count()).toBe(0);
  const hidden = ui.getByText('Save', { exact: true });
  await hidden.waitFor({ state: 'attached' });
  await expect(hidden.waitFor({ state: 'detached', ...BRIEF })).rejects.toThrow('it is still there');
});

test('bad arguments are named', async () => {
  const ui = showing(at('button', 0, 0, { text: 'Go' }));
  const button = ui.getByRole('button');
  expect(() => ui.getByRole('entry')).toThrow(/must be one of .*'textbox'.* but it is 'entry'/s);
  expect(() => ui.getByRole('button', { text: 'Go' })).toThrow('no option "text"');
  expect(() => ui.getByText(1)).toThrow('a string or a regular expression');
  expect(() => drive({})).toThrow('takes an engine');
  await expect(button.press('Return')).rejects.toThrow(/no key named 'Return'.*Enter/);
  await expect(button.fill('x')).rejects.toThrow('needs a field or a slider, but it has found button "Go"');
  await expect(button.check()).rejects.toThrow('needs a check box');
  await expect(button.click()).rejects.toThrow(NotSupportedError);
  await expect(ui.runUntilIdle()).rejects.toThrow("new Still({ clock: 'manual' })");
  await expect(driver(new Engine()).snapshot()).rejects.toThrow('describeWindows');
});

test('stand-ins and their dialogs can be driven', async () => {
  const engine = new HeadlessEngine({ clock: 'manual' });
  const window = engine.createWidget({ role: 'window', text: 'Main' });
  const [button, status] = [
    engine.createWidget({ role: 'button', text: 'Ask' }, window),
    engine.createWidget({ text: '' }, window),
  ];
  button.on(
    'clicked',
    engine.async(function* () {
      const name = yield* promptDialog('Name:');
      yield* sleep(5000);
      if (yield* confirmDialog('Sure?')) status.text = name;
    }),
  );
  const ui = driver(engine);
  await ui.getByText('Ask').click();
  await ui.getByLabel('Name').fill('Zoë');
  await ui.getByText('OK').click();
  await expect(ui.getByRole('dialog').waitFor(BRIEF)).rejects.toThrow('waiting for the manual clock');
  await ui.answer(true);
  await ui.advanceAsync(5000);
  expect(await ui.snapshot()).toBe('- window "Main":\n  - button "Ask"\n  - text: Zoë');
  expect(engine.dialogs.map(({ kind }) => kind)).toEqual(['prompt', 'confirm']);
});

describe('an error that no job handled', () => {
  const error = new Error('Broken');
  const fail = (engine) => void engine.start(() => Promise.reject(error));

  test("also reaches the program's own onError, but never ends the process", async () => {
    const onError = vi.fn();
    for (const engine of [new HeadlessEngine({ onError }), new HeadlessEngine({ onError: 'exit' })]) {
      const ui = drive(engine);
      fail(engine);
      await engine.idle();
      await expect(ui.snapshot()).rejects.toBe(error);
      expect(engine.closed).toBe(false);
      await ui.close();
    }
    expect(onError.mock.calls).toEqual([[error]]);
  });

  test('counts if it came before drive(), or while the engine closed', async () => {
    const early = new HeadlessEngine({ onError() {} });
    fail(early);
    await early.idle();
    await expect(drive(early).close()).rejects.toBe(error);
    const late = new HeadlessEngine();
    late.start(function* () {
      try {
        yield* sleep(Infinity);
      } finally {
        throw error;
      }
    });
    await expect(drive(late).close()).rejects.toBe(error);
  });
});

test('a plain Engine takes a manual clock and inline tasks', async () => {
  const engine = new Engine({ clock: 'manual', tasks: 'inline' });
  const job = engine.start([sleep(1e9), new Task(add, 1, 2)]);
  await driver(engine).runUntilIdle();
  expect(job.result).toEqual([1e9, 3]);
});

test.each([
  ['generators', (engine, ms) => engine.start(sleep(ms))],
  ['async functions', (engine, ms) => engine.start(async () => await engine.start(sleep(ms)))],
])('runUntilIdle looks at each of many sleeping %s only a few times', async (_, startSleeper) => {
  const engine = new HeadlessEngine({ clock: 'manual' });
  const jobs = range(500, (index) => startSleeper(engine, 20 * (index + 1)));
  const { fiber } = jobs.at(-1);
  let [{ wait }, looks] = [fiber, 0];
  Object.defineProperty(fiber, 'wait', {
    get: () => (looks++, wait),
    set(next) {
      wait = next;
    },
  });
  await driver(engine).runUntilIdle();
  expect(jobs.every((job) => job.finished)).toBe(true);
  expect(looks).toBeLessThan(20);
});

describe('fake timers', () => {
  test("node:test's stop no sleep, pump or worker, while they are on or afterwards", async () => {
    const { stdout, stderr } = await script(`import { mock } from 'node:test';
      import { Engine, sleep, start, Task } from 'async-gui';
      class Pumped extends Engine { passes = 0; updateGui() { this.passes++; } }
      mock.timers.enable();
      const engine = new Pumped({ poolTimeout: 1 });
      const during = start(sleep(50));
      mock.timers.tick(60_000);
      await during;
      console.log(await engine.start(new Task(Math.max, 1, 2)));
      const across = engine.start(sleep(50));
      mock.timers.reset();
      await across;
      engine.passes = 0;
      await engine.start(function* () { while (engine.passes < 3) yield* sleep(1); });
      await engine.close();
      console.log('done');`);
    expect([stdout, stderr.replace(/.*(?:ExperimentalWarning|--trace-warnings).*\n/g, '')]).toEqual([
      '2\ndone\n',
      '',
    ]);
  });

  test("vitest's still move a sleep on, and do not stop the driver", async () => {
    vi.useFakeTimers();
    try {
      const engine = new HeadlessEngine();
      const job = engine.start(sleep(60_000));
      await expect(driver(engine).getByText('None').waitFor(BRIEF)).rejects.toThrow('nothing matches');
      vi.advanceTimersByTime(61_000);
      expect(job.finished).toBe(true);
    } finally {
      vi.useRealTimers();
    }
  });
});
