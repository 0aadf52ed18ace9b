import { readdirSync } from 'node:fs';
import Module from 'node:module';
import { expect, test } from 'vitest';
import { folderWith, script } from '../support/project.js';

test.each(['Task', 'ProcessTask'])(
  "module.flushCompileCache, where Node has it, saves what a %s's worker has loaded before that is killed",
  async (Kind) => {
    const temporary = folderWith();
    const { stdout } = await script(
      `import { start, ${Kind} as Kind, workerModule } from 'async-gui';
      const { work } = workerModule(new URL('./work.js', import.meta.url));
      console.log(await start(new Kind(work)), await start(new Kind(work)));
      process.stdout.write('', () => process.kill(process.pid, 'SIGKILL'));`,
      {
        files: { 'work.js': 'export const work = () => 1;' },
        env: { TMPDIR: temporary, TEMP: temporary, NODE_V8_COVERAGE: '' },
      },
    );
    const saved = readdirSync(temporary, { recursive: true }).filter((path) =>
      /^node-compile-cache.+[\\/]/.test(path),
    );
    expect([stdout, saved.length > 0]).toEqual(['1 1\n', 'flushCompileCache' in Module]);
  },
);
