// Each bundle is minified by itself, so one short name means one class here and another in the worker.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { node, project } from '../support/project.js';

const NAMES = ['BadInput', 'DiskFull', 'Unregistered'];

/** Each class is thrown in turn. A line is printed for each, with the registered classes that its error is an instance of. */
function run(declare, { Kind = 'Task', inWorker, ...common } = {}) {
  const folder = project({
    'errors.js': NAMES.map((name) => `export ${declare(name)}`).join('\n'),
    'work.js': `import { ${NAMES} } from './errors.js';
      export function fail(index) { throw new [${NAMES}][index]('/disk'); }`,
    'main.js': `import { registerError, start, ${Kind}, workerModule } from 'async-gui';
      import { BadInput, DiskFull } from './errors.js';
      const classes = Object.entries({ BadInput, DiskFull });
      for (const [, Class] of classes) registerError(Class);
      const work = workerModule(new URL('./work.js', import.meta.url));
      for (const index of [0, 1, 2]) {
        const error = await start(new ${Kind}(work.fail, index)).catch((thrown) => thrown);
        console.log(classes.flatMap(([name, Class]) => (error instanceof Class ? name : [])).join());
      }`,
  });
  const build = (entryPoints, more) =>
    buildSync({
      absWorkingDir: folder,
      entryPoints,
      bundle: true,
      minify: true,
      platform: 'node',
      format: 'esm',
      packages: 'external',
      outdir: 'out',
      ...more,
    });
  build(['main.js', 'work.js'], common);
  if (inWorker) build(['work.js'], inWorker);
  return node(folder, [join('out', 'main.js')]);
}

const bare = (name) => `class ${name} extends Error {}`;
const field = (name) => `class ${name} extends Error { name = '${name}'; }`;

test.each([
  ['a name in a field', field],
  ['that, compiled for an older target', field, { target: 'es2021', supported: { 'top-level-await': true } }],
  ['that, with a worker that is not minified', field, { inWorker: { minify: false } }],
  ['that, with only the worker minified', field, { minify: false, inWorker: { minify: true } }],
  [
    'a name from the constructor',
    (name) =>
      `class ${name} extends Error { constructor(path) { super(\`can't use \${path}\`); this.name = '${name}'; } }`,
  ],
  ['a name from a getter', (name) => `class ${name} extends Error { get name() { return '${name}'; } }`],
  ['a name on the prototype', (name) => `${bare(name)} ${name}.prototype.name = '${name}';`],
  ['a static name', (name) => `class ${name} extends Error { static name = '${name}'; }`],
  ['a code', (name) => `class ${name} extends Error { code = 'E_${name}'; }`],
  ['nothing, but with --keep-names', bare, { keepNames: true }],
  ['nothing, but in a chunk that both sides load', bare, { splitting: true }],
  ['that, in a process', bare, { splitting: true, Kind: 'ProcessTask' }],
])('registerError holds for minified classes with %s', async (_, declare, options) => {
  expect(await run(declare, options)).toEqual({
    code: 0,
    stdout: 'BadInput\nDiskFull\n\n',
    stderr: '',
  });
});

test.each([
  ['nothing to tell them by', bare, {}],
  ['that, and their spaces', bare, { minify: false, minifyIdentifiers: true }],
  ['one name for all', (name) => `class ${name} extends Error { name = 'AppError'; }`, {}],
])(
  'classes with %s are never taken for one another, and there is one warning',
  async (_, declare, options) => {
    const { code, stdout, stderr } = await run(declare, options);
    expect([code, stdout, stderr.match(/ASYNC_GUI_MINIFIED_ERROR/g)?.length]).toEqual([0, '\n'.repeat(3), 1]);
  },
);

test('a short name that a person wrote is still a name', async () => {
  const folder = project({
    'main.js': `import { registerError, start, Task } from 'async-gui';
      class Err extends Error {}
      registerError(Err);
      console.log((await start(new Task(() => new (class Err extends Error {})()))) instanceof Err);`,
  });
  expect(await node(folder, ['main.js'])).toEqual({ code: 0, stdout: 'true\n', stderr: '' });
});
