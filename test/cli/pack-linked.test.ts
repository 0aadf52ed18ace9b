// What pack takes of a package that is a link to somebody's working folder.
import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { pack, PACKING, startPacked } from '../support/packing.js';
import { folderWith } from '../support/project.js';

vi.setConfig({ testTimeout: PACKING });

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** Packs `app/main.js`, and runs the result. `links` has each link's target by the link's own path. */
async function packAndRun(files, links, ...args) {
  const folder = folderWith({ 'app/package.json': '{ "name": "app", "type": "module" }', ...files });
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, link)), { recursive: true });
    symlinkSync(join(folder, target), join(folder, link));
  }
  const out = join(folderWith(), 'out');
  const { code, stderr } = await pack(join(folder, 'app'), ['main.js', '--out', out, ...args]);
  expect(code, stderr).toBe(0);
  const filesOf = (name) => {
    const top = join(out, 'resources/app/node_modules', name);
    const paths = readdirSync(top, { recursive: true });
    return paths.filter((path) => statSync(join(top, path)).isFile()).toSorted();
  };
  const ran = await startPacked([join(out, 'app')], { cwd: '/', env: { XDG_CACHE_HOME: folder } }).ended;
  return { folder, filesOf, said: stderr.replaceAll(`${folder}/`, ''), printed: ran.stdout + ran.stderr };
}

test('a linked package gives what npm would publish, what is imported and what is included', async () => {
  const { folder, filesOf, said, printed } = await packAndRun(
    {
      'app/main.js': "import { words } from 'shared'; console.log(...words);",
      ...under('shared', {
        'package.json': JSON.stringify({
          type: 'module',
          main: 'index.js',
          files: ['assets', '.netrc'],
          scripts: { prepare: 'touch ran', prepack: 'touch ran' },
        }),
        'index.js': `import { readFileSync } from 'node:fs';
          import { createRequire } from 'node:module';
          import old from './old/index.js';
          import generated from './.generated/client.js';
          import common from './common/word.js';
          const require = createRequire(import.meta.url);
          const language = 'de';
          export const token = () => [readFileSync(new URL('token.txt', import.meta.url)), require('./.local.json')];
          export const worker = new URL('worker.js', import.meta.url);
          const load = (code) => require(\`./languages/\${code}.json\`);
          const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
          export const words = [old, generated, common, load(language), read('.env'), read('extra/a.txt')];`,
        'old/package.json': '{ "type": "commonjs" }',
        'old/index.js': "module.exports = require('./word');",
        'old/word.js': "module.exports = 'old';",
        'old/word.ts': "export = 'source';",
        '.generated/client.js': "export default 'generated';",
        'languages/de.json': '"Hallo"',
        'worker.js': '',
        'assets/logo.svg': '',
        'extra/a.txt': 'extra',
        '.env': 'included',
        'extra/.env': 'SECRET',
        'assets/.env': 'SECRET',
        'config/.env': 'SECRET',
        '.ssh/deploy_key': 'SECRET',
        '.netrc': 'SECRET',
        '.local.json': '"SECRET"',
        'token.txt': 'SECRET',
      }),
      'common/word.js': "export default 'common';",
    },
    { 'app/node_modules/shared': 'shared', 'shared/common': 'common' },
    '--include=node_modules/shared/.env',
    '--include=../shared/extra',
  );
  expect(printed).toBe('old generated common Hallo included extra\n');
  expect(filesOf('shared')).toEqual([
    '.env',
    '.generated/client.js',
    'assets/logo.svg',
    'common/word.js',
    'extra/a.txt',
    'index.js',
    'languages/de.json',
    'old/index.js',
    'old/package.json',
    'old/word.js',
    'package.json',
    'worker.js',
  ]);
  expect(said).toContain(
    'left out: .local.json, .netrc, .ssh/, assets/.env, config/, extra/.env, old/word.ts, token.txt. To take one',
  );
  expect(said.match(/^Warning: shared.*/gm)).toEqual([
    'Warning: shared/index.js:8 names shared/token.txt, which was left out. To take it, pass --include.',
    'Warning: shared/index.js:8 names shared/.local.json, which was left out. To take it, pass --include.',
  ]);
  expect(existsSync(join(folder, 'shared/ran'))).toBe(false);
});

test("workspaces heed the root's ignore file however they are reached, and pnpm's store is copied whole", async () => {
  const store = 'node_modules/.pnpm/installed@1.0.0/node_modules';
  const workspace = (name, code, manifest = {}) =>
    under(`packages/${name}`, {
      'package.json': JSON.stringify({ name, exports: './dist/index.js', ...manifest }),
      'dist/index.js': "module.exports = require('./word.js');",
      'dist/word.js': `module.exports = ${code};`,
      'data.txt': '',
      'keys.json': 'SECRET',
      '.netrc': 'SECRET',
    });
  const { filesOf, printed } = await packAndRun(
    {
      'package.json': '{ "workspaces": ["app", "packages/*"] }',
      '.gitignore': 'dist\nkeys.json\n',
      // This mapping is for the editor. Node loads the built file.
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@my/inner": ["./packages/inner/data.txt"] } } }',
      'app/main.js': `import outer from 'outer';
        import installed from 'installed';
        console.log(outer, installed, (await import(process.env.PLUGIN ?? 'plugin')).default);`,
      ...workspace('outer', "require('@my/inner')", { dependencies: { '@my/inner': 'file:../inner' } }),
      ...workspace('inner', "'inner'"),
      ...workspace('peer', "'peer'"),
      ...workspace('plugin', "'plugin'"),
      ...under(`${store}/installed`, {
        'package.json': '{ "files": ["index.js"], "peerDependencies": { "peer": "*" } }',
        'index.js': "module.exports = require('peer');",
        'downloaded.bin': '',
        '.data': '',
      }),
    },
    {
      'app/node_modules/outer': 'packages/outer',
      'app/node_modules/plugin': 'packages/plugin',
      'app/node_modules/installed': `${store}/installed`,
      'packages/outer/node_modules/@my/inner': 'packages/inner',
      [`${store}/peer`]: 'packages/peer',
    },
    '--allow-dynamic',
    '--include=plugin',
  );
  expect(printed).toBe('inner peer plugin\n');
  for (const name of ['outer', '@my/inner', 'peer', 'plugin'])
    expect(filesOf(name), name).toEqual(['data.txt', 'dist/index.js', 'dist/word.js', 'package.json']);
  expect(filesOf('installed')).toEqual(['.data', 'downloaded.bin', 'index.js', 'package.json']);
});
