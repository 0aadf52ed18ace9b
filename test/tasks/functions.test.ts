import crypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join, win32 } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import {
  CapturedVariableError,
  GTask,
  ProcessTask,
  start,
  Task,
  UnsendableFunctionError,
  workerModule,
} from 'async-gui';
import { describe, expect, test } from 'vitest';
import withUnit, { measure } from '../fixtures/typed.js';
import { add } from '../fixtures/work.js';
import { failure, range } from '../support/engine.js';
import { copyPackage, node, project, root, script, TSX } from '../support/project.js';

describe.each([Task, ProcessTask])('under vitest, %o', (Kind) => {
  const run = (fn, ...args) => start(new Kind(fn, ...args));

  test('runs exports of TypeScript, with their own imports', async () => {
    expect([await run(measure, '/a/b', 1), await run(withUnit, 3)]).toEqual(['b: 2 m', '3 m']);
  });

  test("runs Node's own functions", async () => {
    expect(await run(basename, '/a/b')).toBe('b');
    expect(await run(readFile, import.meta.filename)).toEqual(readFileSync(import.meta.filename));
  });

  test('runs built-ins', async () => {
    const calls = [
      [JSON.parse, '{"a":1}'],
      [Math.max, 1, 3, 2],
      [parseInt, 'ff', 16],
      [Number, '12'],
      [Object.entries, { a: 1 }],
      [Array.from, 'ab'],
      [Promise.all, [1, 2]],
      [structuredClone, { a: [1] }],
      [btoa, 'a'],
      [Buffer.from, '61', 'hex'],
      [URL.canParse, 'nonsense'],
      [Intl.getCanonicalLocales, 'EN-us'],
      [win32.join, 'a', 'b'],
    ];
    expect(await start(calls.map((call) => new Kind(...call)))).toEqual([
      { a: 1 },
      3,
      255,
      12,
      [['a', 1]],
      ['a', 'b'],
      [1, 2],
      { a: [1] },
      'YQ==',
      Buffer.from('a'),
      false,
      ['en-US'],
      'a\\b',
    ]);
    expect([await run(Promise.resolve, 1), await run(process.cwd)]).toEqual([1, process.cwd()]);
    expect(await run(globalThis.crypto.randomUUID)).toHaveLength(36);
  });

  test('runs self-contained functions of every form', async () => {
    const holder = {
      method(n) {
        return Object.keys({ n }).length;
      },
      async 'odd name'() {
        return 2;
      },
    };
    class Shapes {
      static area(side) {
        return side ** 2;
      }
    }
    const results = await start([
      new Kind(function factorial(n) {
        return n < 2 ? 1 : n * factorial(n - 1);
      }, 5),
      new Kind(holder.method, 1),
      new Kind(holder['odd name']),
      new Kind(Shapes.area, 3),
      new Kind(async () => (await import('node:path')).basename('/x/y')),
      new Kind(async () => (await import('../fixtures/work.js')).add(1, 2)),
      new Kind(() => typeof window),
      new Kind(() =>
        ({
          n: 4,
          get() {
            return this.n;
          },
        }).get(),
      ),
      new Kind(function () {
        return this.signal.aborted;
      }),
    ]);
    expect(results).toEqual([120, 1, 2, 9, 'y', 3, 'undefined', 4, false]);
  });
});

describe('a captured variable', () => {
  const refusal = (fn) => failure(start(new Task(fn)));

  test('is named, with the function and the two ways out', async () => {
    const factor = 2;
    const error = await refusal(function scale(n) {
      return n * factor;
    });
    expect(error).toBeInstanceOf(CapturedVariableError);
    expect(error.message).toMatch(/scale\(\) uses "factor".*Pass it as an argument, or export the function/);
  });

  test('is refused even where the function would have run on with a wrong value', async () => {
    const performance = { now: () => 0 };
    const debug = true;
    expect((await refusal(() => performance.now())).variable).toBe('performance');
    expect((await refusal(() => typeof debug)).variable).toBe('debug');
    expect(
      (
        await refusal(() => {
          try {
            return debug;
          } catch {
            return false;
          }
        })
      ).variable,
    ).toBe('debug');
  });

  test('may be an import, `this`, or a global of the GUI thread alone', async () => {
    expect((await refusal(() => add(1, 2))).variable).toBe('add');
    expect(await refusal(() => crypto.randomUUID() + process.pid)).toBeInstanceOf(CapturedVariableError);
    expect(
      (
        await refusal(
          {
            make() {
              return () => this.size;
            },
          }.make(),
        )
      ).variable,
    ).toBe('this');
    expect((await refusal(() => __vitest_worker__)).variable).toBe('__vitest_worker__');
  });

  test('is not a word that only looks like one', async () => {
    const size = 1;
    const keepInScope = () => size;
    expect(await start(new Task((box) => ['size', box.size, ((size) => size)(3)], { size: 2 }))).toEqual([
      'size',
      2,
      3,
    ]);
    expect(keepInScope()).toBe(1);
  });

  test("may be a field of a method's object, or of the function itself", async () => {
    class Scaler {
      factor = 2;
      scale(n) {
        return n * this.factor;
      }
    }
    function times(n) {
      return n * times.factor;
    }
    times.factor = 3;
    expect((await refusal(new Scaler().scale)).variable).toBe('this.factor');
    expect((await refusal(times)).variable).toBe('times.factor');
  });

  test('is noticed in one of two functions with the same text', async () => {
    const plain = () => () => escape('a b');
    const shadowed = (escape) => () => escape('a b');
    const [first, second] = [start(new Task(plain())), refusal(shadowed(String))];
    expect([await first, (await second).variable]).toEqual(['a%20b', 'escape']);
  });

  test('fails each closure made from the same source', async () => {
    const errors = await Promise.all(range(20, (i) => refusal(() => i)));
    expect(errors.map(({ variable }) => variable)).toEqual(range(20, () => 'i'));
  });
});

test.each([
  ['a bound function', add.bind(null, 1), 'bound or native'],
  ['a native method', String.prototype.toUpperCase, 'bound or native'],
  ['a method of every object', Object.prototype.toString, 'bound or native'],
  ['a static method that several classes share', Uint8Array.from, 'bound or native'],
  ["a method of one of Node's classes", Buffer.prototype.toString, 'a method of'],
  ['a promisified function', promisify(setTimeout.bind()), 'Node made it'],
  ['a class', class Thing {}, 'a class'],
  [
    'a method with private fields',
    new (class {
      #n = 1;
      get() {
        return this.#n;
      }
    })().get,
    'cannot be compiled on its own',
  ],
])('%s cannot be sent', async (_, fn, reason) => {
  const error = await failure(start(new Task(fn)));
  expect(error).toBeInstanceOf(UnsendableFunctionError);
  expect(error.message).toMatch(reason);
});

describe('workerModule', () => {
  test('takes "./x.js" for x.ts, and its references can be called here too', async () => {
    expect(
      await start(new Task(workerModule(new URL('../fixtures/typed.js', import.meta.url)).measure, 'a', 1)),
    ).toBe('a: 2 m');
    expect(await start(new GTask(workerModule(join(root, 'test/fixtures/work.js')).add, 1, 2))).toBe(3);
  });

  test('names what is wrong', async () => {
    expect(() => workerModule('./work.js')).toThrow('import.meta.url');
    await expect(start(new Task(workerModule('node:path').nothing))).rejects.toThrow(
      'exports no function "nothing"',
    );
    await expect(start(new Task(workerModule('/no/such.js').f))).rejects.toThrow(
      /loading \S*no.such\.js failed/,
    );
  });

  test('does not load the module on the GUI thread', async () => {
    const { stdout } = await script(
      `import { start, Task, workerModule } from 'async-gui';
      const work = workerModule(new URL('./work.js', import.meta.url));
      console.log(await start(new Task(work.twice, 2)), globalThis.loaded);`,
      { files: { 'work.js': 'globalThis.loaded = true; export const twice = (n) => n * 2;' } },
    );
    expect(stdout).toBe('4 undefined\n');
  });
});

describe('in a program', () => {
  const modules = (ext, type) => ({
    [`helper.${ext}`]: `export const base${type} = 100;`,
    [`work.${ext}`]: `
      import { promisify } from 'node:util';
      import { base } from './helper.js';
      export function named(n${type}) { return base + n; }
      const hidden = (n${type}) => base + n + 1;
      export { hidden as renamed };
      export default (n${type}) => base + n + 2;
      export const wrapped = promisify((n${type}, done) => done(null, base + n + 3));
      export const bound = named.bind(null, 4);
      export const group = { member(n${type}) { return base + n + 5; } };
      const adder = (k${type}) => (n${type}) => base + n + k;
      export const add6 = adder(6), add7 = adder(7);`,
    'old.cjs': `const base = 100; module.exports = (n) => base + n + 8; Object.assign(module.exports, { extra: (n) => base + n + 9 });`,
    'node_modules/dep/package.json': '{ "name": "dep", "type": "module", "exports": "./index.js" }',
    'node_modules/dep/index.js': `export { fromPackage } from './inner.js';`,
    'node_modules/dep/inner.js': 'const base = 100; export const fromPackage = (n) => base + n + 10;',
  });
  const body = `
    import { ProcessTask, start, Task } from 'async-gui';
    import { fromPackage } from 'dep';
    import old from './old.cjs';
    import anonymous, { add6, add7, bound, group, named, renamed, wrapped } from './work.js';
    const inline = (n) => { const inner = (k) => 100 + k; return inner(n + 11); };
    const importing = async (n) => (await import('./helper.js')).base + n + 12;
    const functions = [named, renamed, anonymous, wrapped, bound, group.member, add6, add7, old, old.extra, fromPackage, inline, importing];
    const results = () => start([Task, ProcessTask].map((Kind) => functions.map((fn) => new Kind(fn, 0))));
    const captured = () => start(new Task(() => named(1))).catch((error) => error.variable);`;
  const expected = [[range(13, (i) => 100 + i), range(13, (i) => 100 + i)], 'named'];
  const main = `${body} console.log('entry'); Promise.all([results(), captured()]).then((all) => console.log(JSON.stringify(all)));`;
  const printed = { code: 0, stderr: '', stdout: `entry\n${JSON.stringify(expected)}\n` };
  const spec = `import { expect, test } from 'vitest'; ${body}
    test('runs', async () => expect([await results(), await captured()]).toEqual(${JSON.stringify(expected)}), 50_000);`;

  test('under node, in a folder with an awkward name', async () => {
    const folder = project({ ...modules('js', ''), 'main.js': main }, { prefix: 'async-gui é #1 ' });
    expect(await node(folder, ['main.js'])).toEqual(printed);
  });

  test.each([['module'], ['commonjs']])('under tsx, as %s', async (type) => {
    const folder = project({
      ...modules('ts', ': number'),
      'main.ts': main,
      'package.json': JSON.stringify({ type }),
    });
    expect(await node(folder, [TSX, 'main.ts'])).toEqual(printed);
  });

  test.each(['module', 'commonjs'])(
    "under tsx, as %s, a task's module shares the library with its worker",
    async (type) => {
      const folder = project({
        'package.json': JSON.stringify({ type }),
        'work.ts': `import { Channel, TimeoutError } from 'async-gui';
        export function fail(channel: unknown) { throw new TimeoutError(String(channel instanceof Channel)); }`,
        'main.ts': `import { Channel, ProcessTask, start, Task, TimeoutError } from 'async-gui';
        import { fail } from './work.js';
        for (const Kind of [Task, ProcessTask])
          start(new Kind(fail, new Channel())).catch((error) => console.log(error instanceof TimeoutError, error.message));`,
      });
      expect(await node(folder, [TSX, 'main.ts'])).toEqual({
        code: 0,
        stderr: '',
        stdout: 'true true\ntrue true\n',
      });
    },
  );

  test("under tsx, an inline function can import TypeScript as a worker's first task", async () => {
    const folder = project({
      'helper.ts': 'export const base: number = 100;',
      'main.ts': `import { start, Task } from 'async-gui';
        console.log(await start(new Task(async () => (await import('./helper.js')).base)));`,
    });
    expect(await node(folder, [TSX, 'main.ts'])).toEqual({ code: 0, stderr: '', stdout: '100\n' });
  });

  test('under node --import tsx', async () => {
    const folder = project({ ...modules('ts', ': number'), 'main.ts': main }, { packages: ['tsx'] });
    expect(await node(folder, ['--import', 'tsx', 'main.ts'])).toEqual(printed);
  });

  // Node 26 has dropped the flag.
  const transforms = process.allowedNodeEnvironmentFlags.has('--experimental-transform-types');
  const typeFlags = transforms ? [[[]], [['--experimental-transform-types', '--no-warnings']]] : [[[]]];

  test.skipIf(!process.features.typescript).each(typeFlags)(
    "under Node's own type stripping %j, in a folder with an awkward name",
    async (flags) => {
      const files = Object.entries({ ...modules('ts', ': number'), 'main.ts': main }).map(
        ([name, source]) => [name, source.replace(/(helper|work)\.js/g, '$1.ts')],
      );
      const folder = project(Object.fromEntries(files), { prefix: 'async-gui é #1 ' });
      expect(await node(folder, [...flags, 'main.ts'])).toEqual(printed);
    },
  );

  function withoutTsx(files) {
    const folder = project(files, { packages: [] });
    // A link would lead back to this checkout, which has tsx.
    copyPackage('vitest', folder);
    return folder;
  }

  test.each(['forks', 'threads'])('under vitest with %s, where tsx is not installed', async (pool) => {
    const folder = withoutTsx({ ...modules('ts', ': number'), 'main.test.ts': spec });
    const { code, stdout, stderr } = await node(folder, [
      'node_modules/vitest/vitest.mjs',
      'run',
      '--pool',
      pool,
    ]);
    expect({ code, output: stdout + stderr }).toEqual({
      code: 0,
      output: expect.stringContaining('1 passed'),
    });
  });

  test('under vitest, where tsx is not installed, a worker does not load the test file', async () => {
    const folder = withoutTsx({
      'work.ts': `export const load = (name: string) => import(/* @vite-ignore */ name);`,
      'main.test.ts': `import { start, Task } from 'async-gui'; import { expect, test } from 'vitest'; import { load } from './work.js';
        test('refuses', () => expect(start(new Task(load, './main.test.ts'))).rejects.toThrow('entry file'), 50_000);`,
    });
    const { stdout, stderr } = await node(folder, ['node_modules/vitest/vitest.mjs', 'run']);
    expect(stdout + stderr).toContain('1 passed');
  });

  test('from CommonJS, where an inline function may call require', async () => {
    const source = `const { start, Task } = require('async-gui');
      start([new Task(require('./old.cjs'), 0), new Task(() => require('./old.cjs').extra(0))]).then(console.log);`;
    expect((await node(project({ ...modules('js', ''), 'main.cjs': source }), ['main.cjs'])).stdout).toBe(
      '[ 108, 109 ]\n',
    );
  });

  test('given with --eval', async () => {
    const source = `import { ProcessTask, start, Task } from 'async-gui';
      console.log(await start([new Task(() => 1), new ProcessTask(() => 2)]));`;
    expect((await node(project({}), ['--input-type=module', '--eval', source])).stdout).toBe('[ 1, 2 ]\n');
  });
});

describe('a worker', () => {
  const head = `import { ProcessTask, start, Task, workerModule } from 'async-gui';
    const attempt = (task) => start(task).then(console.log, (error) => console.log(error.code, error.message));`;

  test('never imports the entry file, even for a function that it exports', async () => {
    const { stdout } = await script(`${head}
      console.log('entry');
      const base = 1;
      export const pure = () => 'pure';
      export const impure = () => base;
      await attempt(new Task(pure));
      await attempt(new ProcessTask(impure));
      await attempt(new Task(workerModule(import.meta.url).pure));`);
    expect(stdout).toMatch(/^entry\npure\nERR_CAPTURED_VARIABLE .*\nERR_TASK_IMPORT .*entry file.*\n$/);
  });

  test.each([
    [
      'js',
      `export const base = 1; import { f } from './work.js';`,
      `import { base } from './middle.js'; export const f = () => base;`,
      `export { base } from './main.js';`,
    ],
    [
      'cjs',
      `exports.base = 1; const { f } = require('./work.cjs');`,
      `const { base } = require('./middle.cjs'); exports.f = () => base;`,
      `exports.base = require('./main.cjs').base;`,
    ],
  ])("nor through the imports of a task's module (%s)", async (ext, top, work, middle) => {
    const main = `${top} console.log('entry');
      import('async-gui').then(async ({ ProcessTask, start, Task }) => {
        for (const Kind of [Task, ProcessTask]) await start(new Kind(f)).catch((error) => console.log(error.message));
      });`;
    const folder = project({ [`main.${ext}`]: main, [`work.${ext}`]: work, [`middle.${ext}`]: middle });
    expect((await node(folder, [`main.${ext}`])).stdout).toMatch(
      /^entry\n(.*entry file, and would run again.*\n){2}$/,
    );
  });

  test('nor through an alias', async () => {
    const files = {
      'package.json': '{ "type": "module", "imports": { "#main": "./main.js" } }',
      'work.js': `import { base } from '#main'; export const f = () => base;`,
    };
    const { stdout, stderr } = await script(
      `${head} import { f } from './work.js'; export const base = 1; console.log('entry'); attempt(new Task(f));`,
      { files },
    );
    expect(stdout).toMatch(/^entry\nERR_TASK_IMPORT .*entry file.*\n$/);
    expect(stderr).toBe('');
  });

  test("resolves import() from each function's own file, though two have the same text", async () => {
    const plugin = `export const make = () => async () => (await import('./name.js')).default;`;
    const files = {
      'a/plugin.js': plugin,
      'b/plugin.js': plugin,
      'a/name.js': `export default 'a';`,
      'b/name.js': `export default 'b';`,
    };
    const { stdout } = await script(
      `${head} import * as a from './a/plugin.js'; import * as b from './b/plugin.js';
      attempt([new Task(a.make()), new Task(b.make())]);`,
      { files },
    );
    expect(stdout).toBe("[ 'a', 'b' ]\n");
  });

  test('does load a module that takes only types from the entry file', async () => {
    const folder = project({
      'main.ts': `${head} import { f } from './work.js'; export interface Row { n: number } await attempt(new Task(f, { n: 1 }));`,
      'work.ts': `import { Row } from './main.js'; const base = 1; export const f = (row: Row) => base + row.n;`,
    });
    expect((await node(folder, [TSX, 'main.ts'])).stdout).toBe('2\n');
  });

  test('never imports a module that only defines the function, also one held at a top-level await', async () => {
    const app = `${head} console.log('app'); export const other = 1; await attempt(new Task((n) => Math.abs(n), -1));`;
    expect((await script(`import './app.js';`, { files: { 'app.js': app } })).stdout).toBe('app\n1\n');
  });

  test('that fails to import a module fails that task alone', async () => {
    const work = `if (globalThis.gui === undefined) throw new Error('needs the GUI'); export const f = () => 1;`;
    const { stdout } = await script(
      `${head} globalThis.gui = true; const { f } = await import('./work.js');
      for (const Kind of [Task, ProcessTask]) { await attempt(new Kind(f)); await attempt(new Kind(() => 'next')); }`,
      { files: { 'work.js': work } },
    );
    expect(stdout).toMatch(/^(ERR_TASK_IMPORT The task f\(\) .*work\.js failed: needs the GUI\nnext\n){2}$/);
  });

  test('refuses an export that is another function there', async () => {
    const work = `export let current = () => 'first'; export function swap() { current = () => 'second'; }`;
    const { stdout } = await script(
      `${head} import { current, swap } from './work.js'; swap(); await attempt(new Task(current));`,
      { files: { 'work.js': work } },
    );
    expect(stdout).toMatch(/^ERR_TASK_IMPORT .*is a different function/);
  });

  test('allows an import that is the global of the same name', async () => {
    const { stdout } = await script(
      `${head} import process from 'node:process'; await attempt(new Task(() => process.pid > 0));`,
    );
    expect(stdout).toBe('true\n');
  });

  test('gets an error, not a crash, from a toolkit', async () => {
    const work = `import { TkEngine } from 'async-gui/tk'; export const open = () => new TkEngine();`;
    const { stdout } = await script(
      `${head} import { open } from './work.js'; await attempt(new Task(open)); await attempt(new ProcessTask(open));`,
      { files: { 'work.js': work } },
    );
    expect(stdout).toMatch(/^(ERR_TOOLKIT_UNAVAILABLE Tk cannot be used in a worker.*\n){2}$/);
  });
});
