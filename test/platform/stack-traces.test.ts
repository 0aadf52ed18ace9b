import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

const printed = async (flags) => (await runFixture('stack-traces.js', { flags })).printed;

test("a vm context's own Error.prepareStackTrace gives the call sites of the whole thread", async () => {
  expect(await printed()).toMatchObject({ names: ['inner', 'map', 'outer'], hasFile: [true, false, true] });
});

test('Node has an Error.prepareStackTrace of its own, which formats the call sites that it is given', async () => {
  expect(await printed()).toMatchObject({
    formatter: 'function',
    lines: expect.stringMatching(/^\n {4}at inner \(.*main\.js:\d+:\d+\)$/),
  });
});

test('call sites are still there when the intrinsics are frozen', async () => {
  expect(await printed(['--frozen-intrinsics'])).toMatchObject({ names: ['inner', 'map', 'outer'] });
});
