import { expect, test } from 'vitest';
import { launch, root } from '../support/project.js';
import { clickIn, closeWindow, findWindow, hasTk, xdotool } from '../support/window.js';

test.skipIf(!hasTk)('the animation runs to its end in a real window, and a click stops it', async () => {
  const { output, ended } = launch(root, ['--import', 'tsx', 'examples/animation.ts']);
  await clickIn('Animation');
  await expect.poll(() => output.stdout).toBe('Arrived at 100%\n');
  await xdotool(
    'mousemove',
    '--window',
    await findWindow('Animation'),
    40,
    18,
    'click',
    '--repeat',
    2,
    '--delay',
    50,
    1,
  );
  await expect.poll(() => output.stdout).toMatch(/Stopped at \d\d?%/);
  await closeWindow('Animation');
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});
