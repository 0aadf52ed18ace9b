import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test('async_hooks.createHook and executionAsyncResource lead from an uncaught error to the code that set it up', async () => {
  expect(await runFixture('async-owners.js')).toEqual({
    printed: { promises: 1, timer: 1, 'after an await': 2, rejection: 3 },
    stderr: '',
  });
});
