// What a worker loads, and when.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import { InvalidArgumentError, MultiTask, ProcessTask, Task, TaskImportError, workerModule } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { headless, range } from '../support/engine.js';
import { folderWith, node, project, root, script, TSX } from '../support/project.js';

/** A module that leaves a mark each time that it is loaded. While the file "hold" exists, it does not finish loading. */
function countedModule() {
  const folder = folderWith({
    'work.mjs': `import { appendFileSync, existsSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { threadId } from 'node:worker_threads';
      appendFileSync(new URL('loads', import.meta.url), 'x');
      while (existsSync(new URL('hold', import.meta.url))) await setTimeout(10);
      export async function work(loadsToAwait = 0) {
        const { statSync } = await import('node:fs');
        while (statSync(new URL('loads', import.meta.url)).size < loadsToAwait) await setTimeout(10);
        return process.pid + '/' + threadId;
      }`,
  });
  const url = pathToFileURL(join(folder, 'work.mjs'));
  const loads = () => (existsSync(join(folder, 'loads')) ? readFileSync(join(folder, 'loads')).length : 0);
  return { url, work: workerModule(url).work, loads, hold: () => writeFileSync(join(folder, 'hold'), '') };
}

describe.each([
  [Task, {}],
  [ProcessTask, { minThreads: 0, minProcesses: 1 }],
])('%o', (Kind, warm) => {
  test('no task waits for a worker that is loading while another has the module', async () => {
    const { work, hold } = countedModule();
    const engine = headless({ gracePeriod: 0 });
    const place = await engine.start(new Kind(work));
    hold();
    const tasks = range(10, () => new Kind(work, 2));
    expect(await engine.start(new MultiTask(tasks))).toEqual(range(10, () => place));
  });

  test('a module in preload is loaded before any task, and only once', async () => {
    const { url, work, loads } = countedModule();
    const engine = headless({ ...warm, preload: [url] });
    await expect.poll(loads).toBe(1);
    await engine.start(new Kind(work));
    expect(loads()).toBe(1);
  });

  test('a module in preload that never ends loading holds up no other task', async () => {
    const folder = folderWith({
      'stuck.mjs': `import { writeFileSync } from 'node:fs';
        writeFileSync(new URL('began', import.meta.url), '');
        await new Promise(() => setInterval(() => {}, 1000));`,
    });
    const engine = headless({ ...warm, preload: [join(folder, 'stuck.mjs')] });
    await expect.poll(() => readdirSync(folder)).toContain('began');
    expect(await engine.start(new Kind(Math.max, 1, 2))).toBe(2);
  });

  test('a module in preload that cannot load is reported, and tasks still run', async () => {
    const { work } = countedModule();
    const engine = headless({ ...warm, preload: ['no-such-package'] });
    await expect.poll(() => engine.errors).toHaveLength(1);
    expect(await engine.start(new Kind(work))).toMatch('/');
    const [error] = engine.errors.splice(0);
    expect([error, error.message]).toEqual([
      expect.any(TaskImportError),
      expect.stringMatching('no-such-package'),
    ]);
  });

  test('a package in preload is the one that the task imports', async () => {
    const { stdout, stderr } = await script(
      `import { existsSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { Engine, ${Kind.name} as Kind } from 'async-gui';
      const engine = new Engine({ ...${JSON.stringify(warm)}, preload: ['heavy'] });
      while (!existsSync('loaded')) await setTimeout(10);
      console.log(await engine.start(new Kind(async () => [(await import('heavy')).kind, globalThis.loads])));`,
      {
        files: {
          'node_modules/heavy/package.json': JSON.stringify({
            exports: { import: './index.mjs', require: './index.cjs' },
          }),
          'node_modules/heavy/index.cjs': '',
          'node_modules/heavy/index.mjs': `import { writeFileSync } from 'node:fs';
            globalThis.loads = (globalThis.loads ?? 0) + 1;
            writeFileSync('loaded', '');
            export const kind = 'module';`,
        },
      },
    );
    expect([stdout, stderr]).toEqual(["[ 'module', 1 ]\n", '']);
  });

  test('under tsx, a worker starts a compiler only for a module that needs one', async () => {
    const hasCompiler = `export const hasCompiler = () => '.ts' in globalThis.extensions;`;
    const folder = project(
      {
        'probe.cjs': 'globalThis.extensions = require.extensions;',
        'plain.js': `import './helper.js'; import 'acorn'; ${hasCompiler}`,
        'helper.js': `import 'node:fs';`,
        'typed.ts': `enum Kind { A } ${hasCompiler}`,
        'imports-typed.js': `export * from './typed.ts';`,
        'renames-typed.js': `export * from './typed.js';`,
        'no-extension.js': `import './helper'; ${hasCompiler}`,
        'main.ts': `import { Engine, ${Kind.name} as Kind, workerModule } from 'async-gui';
          for (const name of process.argv.slice(2)) {
            const engine = new Engine();
            console.log(name, await engine.start(new Kind(workerModule(new URL(name, import.meta.url)).hasCompiler)));
            await engine.close();
          }`,
      },
      { packages: ['koffi', 'tsx'] },
    );
    const compiled = ['typed.ts', 'imports-typed.js', 'renames-typed.js', 'no-extension.js'];
    const { stdout, stderr } = await node(folder, [
      TSX,
      '-r',
      './probe.cjs',
      'main.ts',
      'plain.js',
      ...compiled,
    ]);
    expect([stdout, stderr]).toEqual([
      `plain.js false\n${compiled.map((name) => `${name} true\n`).join('')}`,
      '',
    ]);
  });
});

test.each([['sharp'], [['./work.js']], [[1]], [['']]])('preload: %j is refused', (preload) => {
  expect(() => headless({ preload })).toThrow(InvalidArgumentError);
});

test('the large files of the build have no import(), for which tsx would rewrite them', () => {
  const large = readdirSync(join(root, 'dist'), { recursive: true }).filter((name) =>
    /^chunks.(?:common|library\d*)\.js$/.test(name),
  );
  const hasImport = (name) => {
    let found = false;
    simple(
      parse(readFileSync(join(root, 'dist', name), 'utf8'), { ecmaVersion: 'latest', sourceType: 'module' }),
      { ImportExpression: () => (found = true) },
    );
    return found;
  };
  expect([large.length >= 2, large.filter(hasImport)]).toEqual([true, []]);
});
