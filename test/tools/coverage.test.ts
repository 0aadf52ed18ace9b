import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, project } from '../support/project.js';
import { fetched } from './fetched.js';

const work =
  'const base = 1; const named = (n) => (n ? base + n : 0); const group = { member: (n) => base + n };';
const tasks = `
  const branches = (a, b = 2) => { if (a && b) return a > 0 ? a + b : 0; return -1; };
  const outside = 1;
  const outcomes = () => Promise.all([Task, ProcessTask].flatMap((Kind) =>
    [branches, named, group.member, () => outside].map((fn) => start(new Kind(fn, 1)).catch((error) => error.variable ?? error.message))));`;
const expected = [3, 2, 2, 'outside', 3, 2, 2, 'outside'];

describe("under vitest's istanbul coverage", () => {
  const tool = fetched('vitest@4.1.12', '@vitest/coverage-istanbul@4.1.12');

  test('tasks run, and a real captured variable is still refused', async () => {
    const folder = project({
      'work.js': `${work} export { named, group };`,
      'tasks.js': `import { ProcessTask, start, Task } from 'async-gui'; import { group, named } from './work.js'; ${tasks} export { outcomes };`,
      'tasks.test.js': `import { expect, test } from 'vitest'; import { outcomes } from './tasks.js';
        test('tasks', async () => expect(await outcomes()).toEqual(${JSON.stringify(expected)}), 50_000);`,
    });
    for (const name of ['vitest', '@vitest']) symlinkSync(tool(name), join(folder, 'node_modules', name));
    const { code, stdout, stderr } = await node(folder, [
      tool('vitest/vitest.mjs'),
      'run',
      '--coverage',
      '--coverage.provider=istanbul',
    ]);
    expect({ code, output: stdout + stderr }).toEqual({
      code: 0,
      output: expect.stringMatching(/1 passed.*tasks\.js +\|/s),
    });
  });
});

describe('under nyc', () => {
  const tool = fetched('nyc@18.0.0');

  test('tasks run, and a real captured variable is still refused', async () => {
    const folder = project({
      'package.json': '{}',
      'work.js': `${work} module.exports = { named, group };`,
      'main.js': `const { ProcessTask, start, Task } = require('async-gui'); const { group, named } = require('./work.js');
        ${tasks} outcomes().then((all) => console.log(JSON.stringify(all)));`,
    });
    const { code, stdout } = await node(folder, [tool('nyc/bin/nyc.js'), process.execPath, 'main.js']);
    expect([code, stdout.split('\n')[0]]).toEqual([0, JSON.stringify(expected)]);
    expect(stdout).toMatch(/main\.js +\|/);
  });
});
