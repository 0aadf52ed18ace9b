import { expect, test } from 'vitest';
import { node, root } from '../support/project.js';
import { works } from '../support/window.js';

test.for([
  ['tk', 'tk'],
  ['gtk', 'gtk4'],
  ['qt', 'qt'],
])('the %s example downloads pages and checks primes', async ([file, toolkit], { skip }) => {
  skip(!works(toolkit));
  const args = [
    '--import',
    'tsx',
    '--import',
    './test/support/drive-program.js',
    `examples/pages/${file}.ts`,
  ];
  const ended = node(root, args, { STEPS: 'checkPages' });
  // By `factor`, 10^14 + 31, 67, 97 and 99 are prime.
  expect(await ended).toEqual({ code: 0, stdout: '4 of 6 pages hold a prime\n', stderr: '' });
});
