import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { node, project } from '../support/project.js';
import { sampleSuite } from './sample-suite.js';
import { blockWith, edit, readmeFiles, withoutAwait, work } from './samples.js';
import { sh } from './shell.js';

const documented = blockWith('docs/tasks.md', 'npx esbuild');
const sample = blockWith('docs/tasks.md', 'for the bundle');
const URL_OF_WORK = "new URL('./work.js', import.meta.url)";

/** Runs the command in a project of these files, and then removes the sources. */
async function bundle(files, command) {
  const folder = project(files, { packages: ['koffi', 'esbuild', '.bin'] });
  await sh(folder, command);
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.ts'))) rmSync(join(folder, name));
  return folder;
}

describe.each(['esm', 'cjs'])('as %s', (format) => {
  const command = format === 'esm' ? documented : edit(documented, ['--format=esm', '--format=cjs']);
  const toCommonJs = (source) =>
    `import { join } from 'node:path';\n${withoutAwait(source).replace(URL_OF_WORK, "join(__dirname, 'work.js')")}`;
  const filesWith = (main) => ({
    'package.json': JSON.stringify({ type: format === 'esm' ? 'module' : 'commonjs' }),
    'main.ts': format === 'esm' ? main : toCommonJs(main),
    // An import of its own, which has to be in its bundle.
    'work.ts': "export { countPrimes } from './primes.js';",
    'primes.ts': work,
  });
  const run = async (main, line = command) => node(await bundle(filesWith(main), line), ['out/main.js']);
  const printed = (stdout) => ({ code: 0, stdout, stderr: '' });
  const attempts = (fn) => `
    import { GTask, ProcessTask, start, Task, workerModule } from 'async-gui';
    import { countPrimes } from './work.js';
    const work = workerModule(${URL_OF_WORK});
    const limit = 100;
    start(function* () {
      for (const Kind of [Task, ProcessTask, GTask]) {
        try { console.log(yield* new Kind(${fn}, 100)); } catch (error) { console.log(error.code, error.message); }
      }
    });`;

  test.each([
    ['the documented command', command],
    ['minified', `${command.trim()} --minify --sourcemap`],
    ['only the library left out', edit(command, ['--packages=external', '--external:async-gui'])],
  ])('the sample runs in a thread and in a process: %s', async (_, line) => {
    expect(await run(sample, line)).toEqual(printed(`${/prints: (.*)/.exec(sample)[1]}\n`));
  });

  test('a self-contained function needs no workerModule', async () => {
    expect(await run(attempts('countPrimes'))).toEqual(printed('25\n25\n25\n'));
  });

  test('one that the bundler has cut off from its module is refused, with the fix', async () => {
    expect(await run(attempts('() => countPrimes(limit)'))).toEqual(
      printed(
        expect.stringMatching(/^(ERR_CAPTURED_VARIABLE .*bundled program.*workerModule\(\).*\n){2}25\n$/),
      ),
    );
  });

  test('a module that is not among the entry points is named, with the fix', async () => {
    const { stdout } = await run(attempts('work.countPrimes'), edit(command, [' work.ts', '']));
    expect(stdout).toMatch(/^(ERR_TASK_IMPORT .*out\/work\.js.*an entry point.*\n){3}$/);
  });

  test.each(['work.countPrimes', 'countPrimes', '() => countPrimes(limit)'])(
    'with the library bundled in, %s fails in a worker, with the fix',
    async (fn) => {
      expect(await run(attempts(fn), edit(command, [' --packages=external', '']))).toEqual(
        printed(expect.stringMatching(/^(ERR_WORKER_CRASH .*--external:async-gui.*\n){2}25\n$/)),
      );
    },
  );

  describe("the README's program", () => {
    const files = readmeFiles('ts', format === 'esm' ? 'import' : 'require');
    let folder;
    beforeEach(async () => {
      folder = await bundle(files, edit(command, ['main.ts', 'tk.ts headless.ts']));
    });
    sampleSuite(
      () => folder,
      (program) => [`out/${program}.js`],
    );
  });
});
