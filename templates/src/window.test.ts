// These tests click the real window. On Linux it is on a display that nobody sees, which needs the program Xvfb.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { drive, virtualDisplay } from 'async-gui/testing';

await virtualDisplay();
// Some toolkits open the display as soon as they are imported.
const { openWindow } = await import('./window.js');
const skip = process.platform === 'darwin' && 'The driver cannot click on macOS.';

function open(t: TestContext, limit: number) {
  const ui = drive(openWindow({}, limit), { timeout: 20_000 });
  t.after(() => ui.close()); // this fails the test if a handler has thrown
  return ui;
}

test('the Start button shows the count', { skip }, async (t) => {
  const ui = open(t, 100);
  await ui.getByRole('button', { name: 'Start' }).click();
  await ui.getByText('There are 25 primes below 100.').waitFor();
  assert.equal(await ui.getByRole('progressbar').inputValue(), '100');
});

test('the Cancel button works only during a count', { skip }, async (t) => {
  const ui = open(t, 1e12);
  const cancel = ui.getByRole('button', { name: 'Cancel' });
  assert.equal(await cancel.isEnabled(), false);
  await ui.getByRole('button', { name: 'Start' }).click();
  await cancel.click();
  await ui.getByText('Cancelled.').waitFor();
});
