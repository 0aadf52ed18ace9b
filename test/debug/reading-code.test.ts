import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { DEBUG } from '../support/debugging.js';
import { expectRunnerToWarn, fixtures, markedLines, warnedLines } from '../support/debug-fixtures.js';
import { node, project, root, TSX } from '../support/project.js';

const edited = (edit) =>
  Object.fromEntries(Object.entries(fixtures).map(([name, text]) => [name, edit(text)]));
const COMMONJS = { 'package.json': '{ "type": "commonjs" }' };

function bundled(file, options) {
  const folder = project(fixtures);
  const outfile = join(folder, options.format === 'cjs' ? 'out.cjs' : 'out.js');
  const entryPoints = [join(folder, file)];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', sourcemap: true, ...options });
  return node(folder, [outfile], DEBUG);
}

const ways = {
  'as it is': (file) => node(project(fixtures), [file], DEBUG),
  'with CRLF and no semicolons': (file) => {
    const files = edited((text) =>
      text.replace(/;( \/\/ WARNS.*)?\n(?! *\[)/g, '$1\n').replaceAll('\n', '\r\n'),
    );
    return node(project(files), [file], DEBUG);
  },
  'under tsx': (file) => node(project(fixtures), [TSX, file], DEBUG),
  'as CommonJS under tsx': (file) => node(project({ ...fixtures, ...COMMONJS }), [TSX, file], DEBUG),
  minified: (file) => bundled(file, { format: 'esm', packages: 'external', minify: true }),
  'minified as CommonJS': (file) => bundled(file, { format: 'cjs', packages: 'external', minify: true }),
};

describe.each(Object.keys(ways))('a program that runs %s', (way) => {
  test('gets one warning for each mistake', async () => {
    const { code, stderr } = await ways[way]('mistakes.js');
    expect([code, warnedLines(stderr)]).toEqual([0, markedLines('mistakes.js')]);
  });

  test('gets none if it is correct', async () => {
    const { code, stderr } = await ways[way]('correct.js');
    expect([code, warnedLines(stderr)]).toEqual([0, []]);
  });
});

test('JSX and types are no obstacle', async () => {
  const { stderr } = await node(project(fixtures), [TSX, 'view.tsx'], DEBUG);
  expect(warnedLines(stderr)).toEqual(markedLines('view.tsx'));
});

test.runIf(process.features.typescript)("nor is Node's own type stripping", async () => {
  const folder = project({ ...fixtures, 'mistakes.ts': `type Unused = 1; ${fixtures['mistakes.js']}` });
  const { stderr } = await node(folder, ['mistakes.ts'], DEBUG);
  expect(warnedLines(stderr)).toEqual(markedLines('mistakes.js').map((line) => line.replace('.js', '.ts')));
});

test('under vitest, the same mistakes are reported', async () => {
  const folder = project(fixtures, { packages: ['koffi', 'vitest'] });
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--globals', 'both.spec.js'];
  expectRunnerToWarn(await node(folder, args, DEBUG));
});

describe('the debugging tools and the parser', () => {
  test.each([
    [{}, ''],
    [{ ASYNC_GUI_TRACE: 'trace.json' }, 'tools.cjs'],
    [DEBUG, 'tools.cjs,acorn.js'],
  ])('are loaded only when needed: %j', async (env, loaded) => {
    const result = await node(project(fixtures), ['loaded.js'], env);
    expect(result).toEqual({ code: 0, stdout: `${loaded}\n`, stderr: '' });
  });

  test('are in no file that is always loaded', () => {
    const chunks = readdirSync(join(root, 'dist/chunks'));
    const code = chunks.map((name) => readFileSync(join(root, 'dist/chunks', name), 'utf8')).join();
    const marks = ['ASYNC_GUI_STALL', 'ASYNC_GUI_DEADLOCK', 'ASYNC_GUI_ARRAY_DELEGATED', 'traceEvents'];
    expect(marks.filter((mark) => code.includes(mark))).toEqual([]);
  });

  test('are said to be missing if the library has been bundled into the program', async () => {
    const { code, stderr } = await bundled('correct.js', { format: 'esm' });
    expect([code, stderr]).toEqual([0, expect.stringMatching(/DEBUG_LIMITED.*--external:async-gui/)]);
  });
});

test('the debug mode says so if it cannot read the code', async () => {
  const folder = project({ ...fixtures, 'node_modules/async-gui/node_modules/acorn/index.js': '' });
  const { code, stderr } = await node(folder, ['correct.js'], DEBUG);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/DEBUG_LIMITED.*correct\.js is not reported/)]);
});
