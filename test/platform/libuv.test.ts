import { expect, test } from 'vitest';
import { PlatformError } from '../../src/platform/errors.js';
import { createPrepareHook } from '../../src/platform/libuv.js';
import { runFixture } from './run-fixture.js';

test.runIf(process.platform === 'linux')(
  "Node exports libuv's uv_prepare functions, whose hook runs before the loop waits and keeps no program alive",
  async () => {
    expect(await runFixture('libuv.js')).toEqual({ printed: { ran: true }, stderr: '' });
  },
);

test("a Node that does not export libuv's functions gives a PlatformError", () => {
  const find = () => {
    throw new Error('Cannot find function');
  };
  expect(() => createPrepareHook({ find }, 0n)).toThrow(PlatformError);
});
