import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { hook } from '../engine/toolkit.js';
import { sleep } from '../time/sleep.js';
import { event } from '../widgets/event.js';
import type { Bench, CheckDefinition, TestWindow } from './harness.js';
import { SETTLE_MS } from './pump-checks.js';

const AWKWARD_TEXT = '[exit] $x { <b>&amp; \\ "q" 日本語 😀';
const EVENTS = ['isWidget', 'listen'] as const;

function widgetCheck(
  name: string,
  hooks: CheckDefinition['hooks'],
  run: (bench: Bench, window: TestWindow) => Promise<void>,
  ...more: CheckDefinition['needs']
): CheckDefinition {
  return {
    name,
    needs: ['openWindow', 'clickEvent', ...more],
    hooks,
    run(bench) {
      const window = bench.harness.openWindow(bench.engine);
      void bench.engine.run();
      return run(bench, window);
    },
  };
}

/** Clicks, and waits until the click has been handled. */
async function click({ engine, harness, within }: Bench, window: TestWindow): Promise<void> {
  const clicked = engine.start(event(window.button, harness.clickEvent));
  await within('the button can be clicked', window.click());
  await within('the click arrives', clicked);
}

export const widgetChecks: CheckDefinition[] = [
  widgetCheck(
    'isWidget() knows widgets from other values',
    ['isWidget'],
    async ({ engine }, { button, field }) => {
      const isWidget = hook(engine.toolkit, 'isWidget', 'The suite');
      const values = [button, field, {}, null, undefined, 'text', new EventTarget()];
      assert.deepEqual(
        values.map((value) => isWidget(value)),
        [true, true, false, false, false, false, false],
      );
    },
  ),

  widgetCheck(
    'listeners get each event once, in order, until they are removed',
    EVENTS,
    async (bench, window) => {
      const listen = hook(bench.engine.toolkit, 'listen', 'The suite');
      let log = '';
      const [first, second] = ['a', 'b'].map((name) =>
        listen(window.button, bench.harness.clickEvent, () => ((log += name), false)),
      );
      await click(bench, window);
      first!();
      await click(bench, window);
      second!();
      await click(bench, window);
      assert.equal(log, 'abb');
    },
  ),

  widgetCheck(
    'a job that waits again inside an event gets the next one, not the same',
    EVENTS,
    async (bench, window) => {
      let count = 0;
      bench.engine.start(function* () {
        while (count < 5) {
          yield* event(window.button, bench.harness.clickEvent);
          count++;
        }
      });
      await click(bench, window);
      await click(bench, window);
      assert.equal(count, 2);
    },
  ),

  widgetCheck(
    'stopDispatching keeps an event from going on',
    EVENTS,
    async (bench, window) => {
      const { engine, harness, within } = bench;
      const pressed = engine.start(event(window.button, harness.pressEvent, { stopDispatching: true }));
      const clicked = engine.start(event(window.button, harness.clickEvent));
      await within('the button can be clicked', window.click());
      await within('the press arrives', pressed);
      await setTimeout(SETTLE_MS);
      assert(!clicked.finished, 'The button was clicked though the press had been stopped.');
      await click(bench, window);
    },
    'pressEvent',
  ),

  widgetCheck(
    'a property keeps any text, and an unknown one throws',
    ['getProperty', 'setProperty'],
    async ({ engine: { toolkit } }, { field }) => {
      const [get, set] = [
        hook(toolkit, 'getProperty', 'The suite'),
        hook(toolkit, 'setProperty', 'The suite'),
      ];
      set(field, 'text', AWKWARD_TEXT);
      assert.equal(get(field, 'text'), AWKWARD_TEXT);
      assert.throws(() => get(field, 'nosuchproperty'), /nosuchproperty/);
      assert.throws(() => set(field, 'nosuchproperty', 1), /nosuchproperty/);
    },
  ),

  widgetCheck(
    'a watcher sees each change, whoever makes it, until it is removed',
    ['setProperty', 'watchProperty'],
    async ({ engine: { toolkit }, within }, window) => {
      const set = hook(toolkit, 'setProperty', 'The suite');
      const seen: unknown[] = [];
      let onChange = (): void => {};
      const stop = hook(toolkit, 'watchProperty', 'The suite')(window.field, 'text', (value) => {
        seen.push(value);
        onChange();
      });
      for (const [text, change] of [
        ['one', set.bind(null, window.field, 'text')],
        ['2', window.setText],
      ] as const) {
        const isSeen = new Promise<void>((resolve) => (onChange = () => seen.at(-1) === text && resolve()));
        await within(`the watcher sees "${text}"`, Promise.all([isSeen, change(text)]));
      }
      stop();
      set(window.field, 'text', 'three');
      await setTimeout(SETTLE_MS);
      // Some toolkits replace a text by way of an empty one.
      assert.deepEqual(seen.filter(Boolean), ['one', '2']);
    },
  ),

  widgetCheck(
    "a widget's end cancels the jobs that it owns or that wait on it, and no others",
    [...EVENTS, 'onDestroy'],
    async ({ engine, harness, within }) => {
      const doomed = harness.openWindow(engine);
      let lastText: unknown;
      const handler = engine.async(
        function* () {
          try {
            yield* sleep(Infinity);
          } finally {
            lastText = engine.toolkit.getProperty?.(doomed.field, 'text');
          }
        },
        { owner: doomed.button },
      );
      await within('the field can be filled', doomed.setText('still there'));
      const jobs = [handler(), engine.start(event(doomed.button, harness.clickEvent))];
      const bystander = engine.start(sleep(Infinity));
      await within('the window can be closed', doomed.close());
      await within('the jobs end', Promise.allSettled(jobs));
      assert.deepEqual(
        [...jobs, bystander, handler()].map(({ state }) => state),
        ['cancelled', 'cancelled', 'started', 'cancelled'],
      );
      if (engine.toolkit.getProperty) assert.equal(lastText, 'still there');
    },
  ),
];
