import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test("Runtime.evaluate through a worker's connectToMainThread runs inside a busy loop, on top of its stack", async () => {
  const { printed } = await runFixture('interrupts.js');
  expect(printed).toEqual({ value: 7, names: expect.arrayContaining(['spin']) });
});
