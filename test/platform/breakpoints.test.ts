import { expect, test } from 'vitest';
import { runFixture } from './run-fixture.js';

test("an inspector session gets Debugger.paused and Debugger.resumed for another session's pause, and causes none", async () => {
  const { printed, stderr } = await runFixture('breakpoints.js');
  expect(printed).toEqual({ before: false, after: true, withoutDebugger: 0, withDebugger: 2 });
  expect(stderr).not.toContain('ASYNC_GUI_PLATFORM');
});
