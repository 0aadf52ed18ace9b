// Builds dist/ from src/, leaving nothing from an earlier build. The code is bundled, because Node takes about a
// millisecond for each module, in the program and again in each worker.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build } from 'rolldown';
import { recordCoverage } from './coverage/plugin.js';

const root = join(import.meta.dirname, '..');
/** `npm run coverage` sets this. */
const coverageRecord = process.env.ASYNC_GUI_COVERAGE;
const { exports, imports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = [
  ...Object.values(exports).map((entry) => entry.default ?? []),
  ...Object.values({ ...imports, ...bin }),
  // What a packed program starts with.
  'dist/cli/pack/runtime/index.js',
  // For the repository's own scripts and tests.
  ...['cache', 'doctor', 'system-packages'].map((name) => `dist/cli/${name}.js`),
]
  .flat()
  .filter((file) => file.endsWith('.js'))
  .map((file) => file.replace(/^.*dist\/|\.js$/g, ''));

/**
 * An `import` of one of Node's modules reads all of its exports, and so loads what Node would put off.
 * @type {import('rolldown').Plugin}
 */
const quickBuiltIns = {
  name: 'quick-built-ins',
  renderChunk: (code) =>
    code
      .replace(/^import "node:[\w/]+";\n/gm, '')
      .replace(
        /^import (\{.*\}|\w+) from ("node:[\w/]+");$/gm,
        (_, names, id) => `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${id});`,
      ),
};

/**
 * What `async-gui` needs goes in two chunks: the part that a worker needs too, and the rest.
 * @param {string} id
 * @param {import('rolldown').ChunkingContext} context
 */
function chunkOf(id, context) {
  const users = new Set([id]);
  for (const user of users)
    for (const importer of context.getModuleInfo(user)?.importers ?? []) users.add(importer);
  if (!users.has(join(root, 'src/index.ts')) || id === join(root, 'src/index.ts')) return null;
  return users.has(join(root, 'src/tasks/worker/main.ts')) ? 'common' : 'library';
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.build.json'], {
  cwd: root,
  stdio: 'inherit',
});
for (const file of readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }))
  if (/\.(?:py|exe)$/.test(file)) cpSync(join(root, 'src', file), join(root, 'dist', file));
await build({
  cwd: root,
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  external: (id) => !/^[./]|^src\//.test(id) && !isAbsolute(id),
  platform: 'node',
  preserveEntrySignatures: 'allow-extension',
  transform: { target: 'node20.19' },
  plugins: [quickBuiltIns, coverageRecord ? recordCoverage(coverageRecord) : null],
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: chunkOf, debugName: 'layers' }],
    },
  },
});
