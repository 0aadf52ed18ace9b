// These tests run the real handlers and real threads, and need no display.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { HeadlessEngine, type HeadlessEngineOptions } from 'async-gui/headless';
import { drive } from 'async-gui/testing';
import { createApp, type View } from './app.js';

/** Makes the program with a view that only remembers what it shows. */
function open(t: TestContext, limit: number, options?: HeadlessEngineOptions) {
  const engine = new HeadlessEngine(options);
  const driver = drive(engine);
  t.after(() => driver.close()); // this fails the test if a handler has thrown
  const shown = { status: '', progress: 0, isBusy: false };
  const view: View = {
    showStatus: (text) => (shown.status = text),
    showProgress: (fraction) => (shown.progress = fraction),
    showBusy: (isBusy) => (shown.isBusy = isBusy),
  };
  return { engine, shown, app: createApp(engine, view, limit) };
}

test('Start counts the primes', async (t) => {
  const { engine, shown, app } = open(t, 100);
  app.start();
  assert.deepEqual(shown, { status: 'Counting primes…', progress: 0, isBusy: true });
  await engine.idle();
  assert.deepEqual(shown, { status: 'There are 25 primes below 100.', progress: 1, isBusy: false });
});

test('Cancel stops the count', async (t) => {
  const { engine, shown, app } = open(t, 1e12);
  app.start();
  app.cancel();
  await engine.idle();
  assert.deepEqual(shown, { status: 'Cancelled.', progress: 0, isBusy: false });
});

test('a failure is shown', async (t) => {
  // With this option a task does not run. The test says how it ends.
  const { engine, shown, app } = open(t, 100, { tasks: 'manual' });
  app.start();
  engine.heldTasks[0]!.reject(new Error('Out of numbers'));
  await engine.idle();
  assert.deepEqual(shown, { status: 'The count failed. Error: Out of numbers', progress: 0, isBusy: false });
});
