import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, project } from '../support/project.js';

test('node --watch restarts for the modules that only workers load, through its watch:require message', async () => {
  const work = (word) =>
    `import { part } from './part.js'; import aliased from '#aliased'; export const words = () => ['${word}', part, aliased];`;
  const contents = {
    'work.js': work,
    'part.js': (word) => `export const part = '${word}';`,
    'aliased.cjs': (word) => `module.exports = '${word}';`,
    'lazy.js': (word) => `export default '${word}';`,
  };
  const folder = project({
    ...Object.fromEntries(Object.entries(contents).map(([name, write]) => [name, write('old')])),
    'package.json': '{ "type": "module", "imports": { "#aliased": "./aliased.cjs" } }',
    'main.js': `import { ProcessTask, start, Task, workerModule } from 'async-gui';
      const work = workerModule(new URL('./work.js', import.meta.url));
      const results = await start([new Task(work.words), new ProcessTask(async () => (await import('./lazy.js')).default)]);
      console.log(results.join());`,
  });
  const { output } = launch(folder, ['--watch', 'main.js']);
  const words = ['old', 'old', 'old', 'old'];
  const completed = () =>
    expect.poll(() => output.stdout).toMatch(new RegExp(`${words.join()}\n.*Completed running`));
  await completed();
  for (const [index, [name, write]] of Object.entries(contents).entries()) {
    writeFileSync(join(folder, name), write((words[index] = 'new')));
    await completed();
  }
});
