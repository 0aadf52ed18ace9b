import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

const printed = async () => (await runFixture('running-code.js')).printed;

test("a call site's getScriptHash and getPosition lead to its call in the text of Debugger.getScriptSource", async () => {
  expect(await printed()).toMatchObject({ callee: 'captureCallSites', unknown: 'PlatformError' });
});

test('V8 reads `then` at a position inside the await or yield, or at the start of its statement', async () => {
  expect((await printed()).keywords).toEqual({
    await: Array(9).fill('await'),
    yield: Array(4).fill('yield'),
    neither: Array(5).fill(null),
  });
});
