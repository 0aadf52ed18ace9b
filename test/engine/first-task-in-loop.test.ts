// A function's first task in a toolkit's own loop. Each test is a program, since vitest loads modules in its own way.
import { describe, expect, test } from 'vitest';
import { range } from '../support/engine.js';
import { node, project, script, TSX } from '../support/project.js';

/** `outcomeOf` gives a result or an error's code. It gives "waits" if the loop ends first, and prints the result later. */
const loop = `import { ProcessTask, runJobsIfBlocked, start, Task } from 'async-gui';
  export function outcomeOf(task, ms = 20_000) {
    let [outcome, turned] = ['waits', false];
    queueMicrotask(() => (turned = true));
    let take = (value) => (outcome = value);
    start(function* () {
      try { const result = yield* task; take(result); } catch (error) { take(error.code); }
    });
    const cell = new Int32Array(new SharedArrayBuffer(4));
    for (const end = Date.now() + ms; outcome === 'waits' && Date.now() < end; Atomics.wait(cell, 0, 0, 1)) runJobsIfBlocked();
    if (turned) throw new Error('A microtask ran in the loop.');
    take = console.log;
    return outcome;
  }
  export const inBoth = (fn) => [Task, ProcessTask].map((Kind) => outcomeOf(new Kind(fn, 0))).join();
  export { ProcessTask, Task };`;

/** Modules say so whenever the GUI thread runs them. */
const announce = (name) => `if (globalThis.isGui) console.log('${name}');`;
const head = `import './mark.js'; import { inBoth, outcomeOf, ProcessTask, Task } from './loop.js';`;
const support = { 'loop.js': loop, 'mark.js': 'globalThis.isGui = true;' };
const run = (source, files) => script(`${head} ${source}`, { files: { ...support, ...files } });
const printed = (...lines) => ({ code: 0, stderr: '', stdout: `${lines.join('\n')}\n` });

describe('every kind of function runs, in a pool that has no worker yet', () => {
  const files = (ext) => ({
    ...support,
    [`work.${ext}`]: `import { promisify } from 'node:util';
      ${announce('work')}
      const base = 100;
      export function named(n) { return base + n; }
      const hidden = (n) => base + n + 1;
      export { hidden as renamed };
      export default (n) => base + n + 2;
      export const wrapped = promisify((n, done) => done(null, base + n + 3));
      export const bound = named.bind(null, 4);
      export const group = { member(n) { return base + n + 5; } };
      export const makeInline = () => (n) => Math.abs(n) + 106;`,
    'old.cjs': `const base = 100; exports.old = (n) => base + n + 7;`,
    [`remote.${ext}`]: `${announce('remote')} export const far = (n) => n + 108;`,
    [`main.${ext}`]: `${head}
      import { workerModule } from 'async-gui';
      import cjs from './old.cjs';
      import anonymous, { bound, group, makeInline, named, renamed, wrapped } from './work.js';
      console.log('entry');
      const { far } = workerModule(process.cwd() + '/remote.js');
      const functions = [named, renamed, anonymous, wrapped, bound, group.member, makeInline(), cjs.old, far, (n) => n + 109];
      for (const fn of [...functions, Math.cos, () => named(1)]) console.log(inBoth(fn));`,
  });
  const outcomes = [...range(10, (i) => 100 + i), 1, 'ERR_CAPTURED_VARIABLE'];
  const expected = printed('work', 'entry', ...outcomes.map((one) => `${one},${one}`));

  test('under node, in a folder with an awkward name', async () => {
    expect(await node(project(files('js'), { prefix: 'async-gui é #1 ' }), ['main.js'])).toEqual(expected);
  });

  test.each(['module', 'commonjs'])('under tsx, as %s', async (type) => {
    const folder = project({ ...files('ts'), 'package.json': JSON.stringify({ type }) });
    expect(await node(folder, [TSX, 'main.ts'])).toEqual(expected);
  });
});

test('an export goes by reference, even if its source could stand alone', async () => {
  const work = `globalThis.hasWork = true; export const isLoaded = () => globalThis.hasWork === true;`;
  expect(
    await run(`import { isLoaded } from './work.js'; console.log(inBoth(isLoaded));`, { 'work.js': work }),
  ).toEqual(printed('true,true'));
});

test('a module is not run again if it has a query, is past a top-level await, or was required', async () => {
  const work = (name, base) => `${announce(name)} const base = ${base}; export const f = () => base;`;
  const files = {
    'query.js': work('query', 'new URL(import.meta.url).search'),
    'late.js': work('late', 'await 2'),
    'required.js': work('required', 3),
  };
  const main = `import { createRequire } from 'node:module';
    process.removeAllListeners('warning');
    const modules = [await import('./query.js?1'), await import('./late.js'), createRequire(import.meta.url)('./required.js')];
    for (const { f } of modules) console.log(inBoth(f));`;
  expect(await run(main, files)).toEqual(printed('query', 'late', 'required', '?1,?1', '2,2', '3,3'));
});

test('no worker loads the entry file, or a module that is held at a top-level await', async () => {
  const app = `${head} console.log('app');
    const base = 1;
    export const pure = () => 'pure', impure = () => base;
    await new Promise((resolve) => setTimeout(() => resolve(console.log(inBoth(pure), inBoth(impure)))));`;
  const expected = printed('app', 'pure,pure ERR_CAPTURED_VARIABLE,ERR_CAPTURED_VARIABLE');
  expect(await script(app, { files: support })).toEqual(expected);
  expect(await run(`import './app.js';`, { 'app.js': app })).toEqual(expected);
});

test('a search that had begun before the loop ends in it, once', async () => {
  const main = `import { start } from 'async-gui'; import { f } from './work.js';
    const first = start(new Task(f, 1));
    for (let i = 0; i < 3; i++) await 0;
    console.log(outcomeOf(new Task(f, 2)), await first);`;
  expect(await run(main, { 'work.js': 'const base = 10; export const f = (n) => base + n;' })).toEqual(
    printed('12 11'),
  );
});

test.each([
  ['js', `import { outcomeOf, Task } from './loop.js';`, 'export { f };'],
  ['cjs', `const { outcomeOf, Task } = globalThis.loop ?? {};`, 'exports.f = f;'],
])(
  "a function waits, and is not refused, while its module's top-level code is in the loop (%s)",
  async (ext, top, end) => {
    const work = `${top} const base = 1, f = () => base;
    if (globalThis.isGui) console.log(outcomeOf(new Task(f), 300));
    ${end}`;
    const main = `globalThis.loop = { outcomeOf, Task }; await import('./work.${ext}');`;
    expect(await run(main, { [`work.${ext}`]: work })).toEqual(printed('waits', 1));
  },
);

test('in a Node that has not been tested, only a module with a top-level await waits, and a warning says so', async () => {
  const files = {
    ...support,
    'mark.js': `Object.defineProperty(process.versions, 'node', { value: '99.0.0' });`,
    'plain.js': 'const base = 1; export const plain = () => base;',
    'late.js': 'const base = await 2; export const late = () => base;',
  };
  const main = `${head} import { plain } from './plain.js'; import { late } from './late.js';
    console.log(outcomeOf(new Task(plain)), outcomeOf(new Task(late), 300));`;
  const { stdout, stderr } = await script(main, { files });
  expect([stdout, stderr]).toEqual([
    '1 waits\n2\n',
    expect.stringMatching(/ASYNC_GUI_PLATFORM.*waits for it to close/),
  ]);
});
