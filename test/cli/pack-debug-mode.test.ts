import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixtures, markedLines, warnedLines } from '../support/debug-fixtures.js';
import { DEBUG } from '../support/debugging.js';
import { pack, PACKING, startPacked } from '../support/packing.js';
import { project } from '../support/project.js';

test('the debug mode works in a packed program', { timeout: PACKING }, async () => {
  const folder = project(fixtures);
  expect(await pack(folder, ['mistakes.js', '--out', 'out', '--name', 'app'])).toMatchObject({ code: 0 });
  const env = { ...DEBUG, XDG_CACHE_HOME: folder };
  const { code, stderr } = await startPacked([join(folder, 'out/app')], { cwd: '/', env }).ended;
  expect([code, warnedLines(stderr)]).toEqual([0, markedLines('mistakes.js')]);
});
