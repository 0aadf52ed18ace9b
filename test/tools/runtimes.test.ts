import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/project.js';
import { fetched } from './fetched.js';

const files = {
  'work.js': 'const base = 1; export const add = (n) => base + n;',
  'main.js': `import { GTask, ProcessTask, start, Task, workerModule } from 'async-gui';
    import { add } from './work.js';
    const work = workerModule(new URL('./work.js', import.meta.url));
    const messages = new Set();
    for (const Kind of [Task, ProcessTask])
      for (const fn of [add, work.add, (n) => n + 1, Math.abs]) messages.add(await start(new Kind(fn, 1)).catch(String));
    console.log([...messages, await start(new GTask(add, 1))].join('\\n'));`,
};

function run(folder, command, ...args) {
  const env = { ...process.env, HOME: folder, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  return execFileSync(command, args, { cwd: folder, env, encoding: 'utf8' });
}

const oneError = (name) =>
  new RegExp(`^WorkerCrashError: .*under ${name}\\. Run the program with Node.*\n2\n$`);

// Their packages are named by platform.
describe.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'tasks get one error that names the runtime, and GTask works',
  () => {
    const bun = fetched('@oven/bun-linux-x64@1.5.0');
    const deno = fetched('@deno/linux-x64-glibc@2.9.6');

    test('under Bun', () => {
      expect(run(project(files), bun('@oven/bun-linux-x64/bin/bun'), 'main.js')).toMatch(oneError('Bun'));
    });

    test('in an executable made by Bun', () => {
      const folder = project(files);
      run(folder, bun('@oven/bun-linux-x64/bin/bun'), 'build', '--compile', 'main.js', '--outfile', 'app');
      expect(run(folder, join(folder, 'app'))).toMatch(oneError('Bun'));
    });

    test('under Deno', () => {
      expect(
        run(project(files), deno('@deno/linux-x64-glibc/deno'), 'run', '--allow-all', 'main.js'),
      ).toMatch(oneError('Deno'));
    });
  },
);
