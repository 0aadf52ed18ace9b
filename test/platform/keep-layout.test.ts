import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test("V8 keeps the code that it has optimized for a class's layout while one instance lives", async () => {
  const { printed } = await runFixture('keep-layout.js', {
    flags: ['--allow-natives-syntax', '--expose-gc'],
  });
  expect(printed).toEqual({ beforeCollection: true, afterCollection: true });
});
