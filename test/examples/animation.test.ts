import { expect, test } from 'vitest';
import { node, root } from '../support/project.js';
import { hasTk } from '../support/window.js';

test.skipIf(!hasTk)('the animation runs to its end in a real window, and a click stops it', async () => {
  const args = ['--import', 'tsx', '--import', './test/support/drive-program.js', 'examples/animation.ts'];
  expect(await node(root, args, { STEPS: 'animateAndStop' })).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^Arrived at 100%\nStopped at \d\d?%\n$/),
    stderr: '',
  });
});
