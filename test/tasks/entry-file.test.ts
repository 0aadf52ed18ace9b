// A worker never runs the entry file, however a task comes to load it.
import { expect, test } from 'vitest';
import { node, project } from '../support/project.js';

const LOADS = {
  createRequire: 'createRequire(import.meta.url)(name)',
  'a require past the cache': '(delete load.cache[load.resolve(name)], load(name))',
  'a computed import': 'import(name)',
  'an import with a query': 'import(`${name}?again`)',
  'a package': "import('plugins').then(({ open }) => open(new URL(name, import.meta.url).href))",
  'evaluated text': '(0, eval)("(load, name) => load(name)")(load, name)',
};

test.each(['cjs', 'mjs'])('main.%s', async (extension) => {
  const exports = Object.values(LOADS).map((code, index) => `export const load${index} = (name) => ${code};`);
  const folder = project({
    'node_modules/plugins/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/plugins/index.js': 'export const open = (url) => import(url);',
    'work.js': `import { createRequire } from 'node:module';
      const load = createRequire(import.meta.url);
      ${exports.join('\n')}
      export const resolves = (name) => load.resolve(name).length > 0 && import.meta.resolve(name).length > 0;`,
    [`main.${extension}`]: `console.log('entry');
      Promise.all([import('async-gui'), import('./work.js')]).then(async ([{ ProcessTask, start, Task }, work]) => {
        for (const fn of Object.values(work))
          for (const Kind of [Task, ProcessTask])
            console.log(await start(new Kind(fn, './main.${extension}')).catch((error) => error.name));
      });`,
  });
  const { stdout } = await node(folder, [`main.${extension}`]);
  expect(stdout).toBe(`entry\n${'TaskImportError\n'.repeat(2 * exports.length)}true\ntrue\n`);
});
