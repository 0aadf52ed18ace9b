import { expect, test } from 'vitest';
import { launch, node } from '../support/project.js';
import { closeWindow, hasTk, xdotool } from '../support/window.js';

/** Tests the two programs of `readmeFiles`. `argsFor` gives Node's arguments for each. */
export function sampleSuite(getFolder, argsFor, env = {}) {
  test('the sample runs headless', async () => {
    expect(await node(getFolder(), argsFor('headless'), { ...env, DISPLAY: '' })).toEqual({
      code: 0,
      stdout: 'Counting…\n348513 primes\n',
      stderr: '',
    });
  });

  test.skipIf(!hasTk)('the sample runs in Tk', () => countInTk(launch(getFolder(), argsFor('tk'), env)));
}

/** Clicks the button of the running Tk sample, and closes it. */
export async function countInTk({ output, ended }) {
  const printed = () => output.stdout + output.stderr;
  await expect.poll(printed).toMatch(/^\d+ \d+\nReady\n$/);
  await xdotool('mousemove', ...output.stdout.match(/\d+/g), 'click', 1);
  await expect.poll(printed).toMatch(/\nReady\nCounting…\n348513 primes\n$/);
  await closeWindow('Sample');
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
}
