import { expect, test } from 'vitest';
import { launch, root } from '../support/project.js';
import { clickIn, closeWindow, works } from '../support/window.js';

test.for([
  ['tk', 'tk'],
  ['gtk', 'gtk4'],
  ['qt', 'qt'],
])('the %s example downloads pages and checks primes', async ([file, toolkit], { skip }) => {
  skip(!works(toolkit));
  const { output, ended } = launch(root, ['--import', 'tsx', `examples/pages/${file}.ts`]);
  await clickIn('Pages and primes', 100, 24);
  await expect.poll(() => output.stdout).not.toBe('');
  await closeWindow('Pages and primes');
  // By `factor`, 10^14 + 31, 67, 97 and 99 are prime.
  expect(await ended).toEqual({ code: 0, stdout: '4 of 6 pages hold a prime\n', stderr: '' });
});
