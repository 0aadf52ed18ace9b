import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test('Module.runMain runs a CommonJS file as require.main', async () => {
  const files = { 'entry.cjs': 'console.log(require.main === module);' };
  expect((await runFixture('run-main.js', { files })).printed).toBe(true);
});

test('Module.runMain runs an ES module that has a top-level await', async () => {
  const files = { 'entry.mjs': 'console.log(await true);' };
  expect((await runFixture('run-main.js', { files })).printed).toBe(true);
});
