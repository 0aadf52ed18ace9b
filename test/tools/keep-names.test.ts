import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { node, project } from '../support/project.js';

const main = `
  import { ProcessTask, start, Task } from 'async-gui';
  function names() {
    const arrow = () => {};
    function declared() {}
    class Shape {}
    return [arrow.name, declared.name, Shape.name].join();
  }
  function times(n) { return n * times.factor; }
  times.factor = 2;
  const helper = (a, b) => a + b + process.pid;
  const tasks = [Task, ProcessTask].flatMap((Kind) => [names, times, () => helper(1, 2)].map((fn) => new Kind(fn, 1)));
  Promise.all(tasks.map((task) => start(task).catch((error) => error.name))).then((all) => console.log(...all));`;

test.each([
  ['esm', false],
  ['esm', true],
  ['cjs', true],
])("inline tasks run under esbuild's --keep-names, as %s, minified: %s", async (format, minify) => {
  const folder = project({ 'main.js': main });
  const outfile = join(folder, format === 'esm' ? 'out.mjs' : 'out.cjs');
  buildSync({
    entryPoints: [join(folder, 'main.js')],
    outfile,
    format,
    minify,
    keepNames: true,
    bundle: true,
    platform: 'node',
    packages: 'external',
  });
  const each = 'arrow,declared,Shape CapturedVariableError CapturedVariableError';
  expect((await node(folder, [outfile])).stdout).toBe(`${each} ${each}\n`);
});
