import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatters } from '../fixtures/stacks/formatters.js';
import { DEBUG, lineOf, warningsIn } from '../support/debugging.js';
import { node, project, root, TSX } from '../support/project.js';

const read = (name) => readFileSync(join(root, 'test/fixtures/stacks', name), 'utf8');
const files = { 'main.js': read('main.js'), 'formatters.js': read('formatters.js') };
const at = (mark) => lineOf(files['main.js'], mark);

test.each([...Object.keys(formatters).map((name) => [name, {}]), ['frozen', DEBUG], ['throwing', DEBUG]])(
  'errors, names and warnings survive Error.prepareStackTrace: %s %j',
  async (formatter, env) => {
    const { code, stdout, stderr } = await node(project(files), ['main.js', formatter], env);
    expect([code, stdout], stderr).toEqual([
      0,
      `${'RangeError boom\n'.repeat(3)}anonymous (${at('NAMED')})\n`,
    ]);
    expect(stderr).toMatch(/unhandled error:[^]*boom/);
    expect(warningsIn(stderr).filter((text) => text.startsWith('[ASYNC_GUI'))).toEqual([
      expect.stringContaining(`${at('AWAITED')} was awaited and never run`),
    ]);
  },
);

test.each(['sites', 'object', 'throwing'])(
  "a task's error has a stack of text, whatever its worker's formatter gives: %s",
  async (formatter) => {
    const main = `import { start, Task } from 'async-gui';
      import { fail } from './formatters.js';
      await start(new Task(fail, '${formatter}')).catch((error) => console.log(error.stack));`;
    const { stdout } = await node(project({ ...files, 'main.js': main }), ['main.js']);
    expect(stdout).toMatch(/^RangeError: boom\n[^]*started here ---\n +at .*main\.js:3/);
  },
);

test.each(['', 'Error.prepareStackTrace = undefined;'])(
  "the place where a task was made is the source's under tsx: %j",
  async (statement) => {
    const main = `import { GTask, start } from 'async-gui'; ${statement}
      interface Padding {}
      await start(new GTask(JSON.parse, '{')).catch((error) => console.log(error.stack));`;
    const { stdout } = await node(project({ 'main.ts': main }), [TSX, 'main.ts']);
    expect(stdout).toMatch(/started here ---\n +at .*main\.ts:3:/);
  },
);
