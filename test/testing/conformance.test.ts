// The suite must fail for adapters that are broken on purpose. These are TkEngine and HeadlessEngine with one fault each.
import { Engine } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { conformanceChecks, ConformanceError } from 'async-gui/testing';
import { TkEngine } from 'async-gui/tk';
import { describe, expect, test } from 'vitest';
import * as kit from '../kits/tk.js';
import { headlessHarness } from '../support/headless-harness.js';
import { script } from '../support/project.js';
import { harnessFor } from '../support/toolkit-suite.js';
import { hasTk } from '../support/window.js';

async function expectToFail(harness, rule) {
  const check = conformanceChecks(harness, { timeout: 3000 }).find(({ name }) => name.includes(rule));
  const error = await check.run().then(
    () => undefined,
    (failure) => failure,
  );
  expect(error).toBeInstanceOf(ConformanceError);
  expect(error.message).toContain(rule);
}

describe.skipIf(!hasTk)('a pump', () => {
  const broken = (change) => ({
    ...harnessFor(kit),
    createEngine: (options) => {
      const engine = new TkEngine(options);
      change(engine);
      return engine;
    },
  });

  test.each([
    ['that does nothing', 'timers fire while a job is active', (engine) => (engine.updateGui = () => {})],
    [
      'that blocks',
      'does not wait for events',
      (engine) => (engine.updateGui = () => engine.tcl.eval('after 110; update')),
    ],
    [
      'with no bound',
      'does not starve Node',
      (engine) =>
        (engine.updateGui = () => {
          while (engine.tcl.doOneEvent());
        }),
    ],
    [
      'that sleeps through timers',
      'while the engine is idle',
      (engine) => (engine.updateGui = () => engine.tcl.doOneEvent()),
    ],
    [
      'that misses the last window',
      'closing the last window',
      (engine) => engine.root.wm('protocol', 'WM_DELETE_WINDOW', () => {}),
    ],
  ])('%s fails', (_, rule, change) => expectToFail(broken(change), rule));
});

test.each([
  ['isWidget', 'isWidget()', () => () => true],
  [
    'listen',
    'until they are removed',
    (listen) =>
      (...args) => (listen(...args), () => {}),
  ],
  [
    'listen',
    'gets the next one',
    (listen) => (widget, name, listener) =>
      listen(
        widget,
        name,
        () => (listener(), widget.once || ((widget.once = true), widget.emit(name)), false),
      ),
  ],
  [
    'setProperty',
    'keeps any text',
    (set) => (widget, name, value) => set(widget, name, String(value).replace(/<.*?>/g, '')),
  ],
  ['watchProperty', 'a watcher sees', () => () => () => {}],
  ['onDestroy', "a widget's end", () => () => () => {}],
  ['showDialog', 'waits to be dismissed', () => (_, answer) => (answer(true), () => {})],
  ['showDialog', 'gives its answer', (show) => (request, answer) => show(request, () => answer(true))],
  [
    'showFolderDialog',
    'a folder dialog',
    (show) => (request, answer) => show(request, () => answer(request.folder)),
  ],
  [
    'showOpenFilesDialog',
    'several files',
    (show) => (request, answer) => show(request, (paths) => answer(paths?.slice(0, 1))),
  ],
  [
    'showPromptDialog',
    'even an empty one',
    (show) => (request, answer) => show(request, (text) => answer(text || undefined)),
  ],
  [
    'showChoiceDialog',
    'a choice gives',
    (show) => (request, answer) => show(request, (choice) => answer(choice ?? request.choices[0])),
  ],
  ['showProgressDialog', 'cancelling it stops', (show) => (request) => show(request, () => {})],
  [
    'onCloseRequest',
    'closes only if that agrees',
    (listen) => (window, listener) => listen(window, () => (listener(), false)),
  ],
  [
    'onCloseRequest',
    'once confirmClose is disposed',
    (listen) => (window) => listen(window, () => true) && (() => {}),
  ],
  [
    'requestClose',
    'asks as the close button does',
    (request) => (window) => void setTimeout(request, 1, window),
  ],
])('a broken %s fails "%s"', (hook, rule, change) =>
  expectToFail(
    headlessHarness((options) => {
      const engine = new HeadlessEngine(options);
      engine.toolkit[hook] = change(engine.toolkit[hook].bind(engine.toolkit));
      return engine;
    }),
    rule,
  ),
);

test('a harness is checked, and decides which checks apply', () => {
  const createEngine = (options) => new Engine(options);
  expect(conformanceChecks({ createEngine })).toHaveLength(2);
  expect(() => conformanceChecks({})).toThrow('createEngine');
  expect(() => conformanceChecks({ createEngine, setTimeout() {} })).toThrow('"setTimeout"');
});

test("it runs under Node's own test runner", async () => {
  const { code, stdout } =
    await script(`import { test } from 'node:test'; import { Engine } from 'async-gui'; import { conformanceChecks } from 'async-gui/testing';
    for (const { name, run } of conformanceChecks({ createEngine: (options) => new Engine(options) })) test(name, run);`);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/pass 2/)]);
});
