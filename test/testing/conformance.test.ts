// The suite must fail for adapters that are broken on purpose, and pass for those that only lack hooks.
import { Engine, NotSupportedError } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { conformanceChecks, ConformanceError } from 'async-gui/testing';
import { describe, expect, test, vi } from 'vitest';
import * as kit from '../kits/tk.js';
import { failure } from '../support/engine.js';
import { headlessHarness } from '../support/headless-harness.js';
import { script } from '../support/project.js';
import { harnessFor } from '../support/toolkit-suite.js';
import { hasTk } from '../support/window.js';
import { HEADLESS_FAULTS, TK_FAULTS } from './faults.js';

const changed = (create, change) => (options) => {
  const engine = create(options);
  change(engine);
  return engine;
};
const headlessWith = (change, more) => ({
  ...headlessHarness(changed((options) => new HeadlessEngine({ ...options, ...more }), change)),
  showWindow(engine) {
    const window = engine.createWidget({ role: 'window' });
    const [button, field] = ['button', 'textbox'].map((role) =>
      engine.createWidget({ role, text: '' }, window),
    );
    return { window, button, field };
  },
});
const tkWith = (change) => ({ ...harnessFor(kit), createEngine: changed(kit.createEngine, change) });

/** Its toolkit has a loop of its own, and the adapter never calls runJobsIfBlocked(). */
function withBlockingLoop() {
  const timers = new Set();
  const fire = (timer) => timers.delete(timer) && timer.callback();
  return {
    ...headlessWith(() => {}),
    setTimer(_, ms, callback) {
      const timer = { due: performance.now() + ms, callback };
      timers.add(timer);
      setTimeout(fire, ms, timer);
    },
    createLoop() {
      const loop = { isOver: false, exit: () => (loop.isOver = true) };
      loop.run = () => {
        while (!loop.isOver) for (const timer of timers) if (timer.due <= performance.now()) fire(timer);
      };
      return loop;
    },
  };
}
const LOOP_FAULTS = [['loop', 'no jobs in its loops']];

/** One test for each check that a fault's rule is part of the name of. */
function testFaults(faults, harnessWith, each) {
  for (const [rule, fault, ...how] of faults) {
    for (const { name, run } of conformanceChecks(harnessWith(...how), { timeout: 1000 })) {
      if (!name.includes(rule)) continue;
      each(`${fault} fails "${name}"`, async ({ expect }) => {
        const error = await failure(run());
        expect(error).toBeInstanceOf(ConformanceError);
        expect(error.message).toContain(name);
      });
    }
  }
}

describe('an adapter with', () => {
  testFaults(HEADLESS_FAULTS, headlessWith, test);
  testFaults(LOOP_FAULTS, withBlockingLoop, test);
  testFaults(TK_FAULTS, tkWith, test.skipIf(!hasTk));
});

test('every check has a fault that it finds', () => {
  const checks = conformanceChecks(tkWith(() => {}));
  const rules = [...HEADLESS_FAULTS, ...LOOP_FAULTS, ...TK_FAULTS].map(([rule]) => rule);
  expect(checks.leftOut).toEqual([]);
  expect(checks.map(({ name }) => name).filter((name) => !rules.some((rule) => name.includes(rule)))).toEqual(
    [],
  );
  expect(rules.filter((rule) => !checks.some(({ name }) => name.includes(rule)))).toEqual([]);
});

describe('with only the hooks that it names, a correct adapter passes', () => {
  for (const [index, { name, hooks }] of conformanceChecks(headlessWith(() => {})).entries()) {
    const strip = (engine) => {
      // The harness needs isWidget, to make its stand-ins.
      const whole = engine.toolkit;
      engine.toolkit = Object.fromEntries(
        [...hooks, 'isWidget'].map((hook) => [hook, whole[hook].bind(whole)]),
      );
    };
    test(name, async () => {
      const checks = conformanceChecks(headlessWith(strip));
      await checks[index].run();
      expect(checks.leftOut.map((check) => check.name)).not.toContain(name);
    });
  }
});

test('a check is left out, with the reason, for a missing hook, a declined dialog or a missing member', async () => {
  const checks = conformanceChecks(
    headlessHarness(
      changed(
        (options) => new HeadlessEngine(options),
        ({ toolkit }) => {
          toolkit.watchProperty = undefined;
          toolkit.showFolderDialog = () => {
            throw new NotSupportedError('No folders.');
          };
        },
      ),
    ),
  );
  const skip = vi.fn();
  for (const rule of ['a watcher sees', 'a folder dialog'])
    await checks.find(({ name }) => name.includes(rule)).run({ skip });
  const reasons = ['The toolkit has no hook watchProperty.', 'The toolkit declines the dialog: No folders.'];
  expect([skip.mock.calls.flat(), checks.leftOut.slice(-2).map(({ reason }) => reason)]).toEqual([
    reasons,
    reasons,
  ]);
  // This harness cannot see, so no check that it is given claims that a dialog closes.
  expect(checks.filter(({ name }) => /dialog.* closes/.test(name))).toEqual([]);
  expect(checks.leftOut).toContainEqual({
    name: expect.stringMatching(/dialog.* closes/),
    reason: 'The harness has no showWindow.',
  });
});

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
