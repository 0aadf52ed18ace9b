import { expect, test } from 'vitest';
import { expectRunnerToWarn, fixtures, markedLines } from '../support/debug-fixtures.js';
import { DEBUG } from '../support/debugging.js';
import { node, project } from '../support/project.js';
import { fetched } from './fetched.js';

const tool = fetched('jest@30.5.2');

const files = {
  'work.js': `import { promisify } from 'node:util';
    import { Task } from 'async-gui';
    const base   = 1;
    export function named(n)   { return base+n }
    export const group = { member: (n)=>base+n };
    export const wrapped = promisify((n, done) => done(null, base + n));
    export const inline = () => (n) => n > 0 ? n + 1 : 0;
    export class Refusal extends Error {}
    export function refuse() { throw Object.assign(new Refusal('no'), { details: { list: [1] } }); }`,
  'old.cjs': 'const base = 1; exports.old = (n)=>base+n;',
  'tasks.test.js': `import { basename } from 'node:path';
    import { CapturedVariableError, MultiTask, ProcessTask, registerError, start, Task, workerModule } from 'async-gui';
    import old from './old.cjs';
    import { group, inline, named, Refusal, refuse, wrapped } from './work.js';
    describe.each([Task, ProcessTask])('%p', (Kind) => {
      const run = (fn, ...args) => start(new Kind(fn, ...args));
      test('functions', async () => {
        const remote = workerModule(new URL('./work.js', import.meta.url));
        const importing = async (n) => (await import('./work.js')).named(n);
        for (const fn of [(n) => n + 1, inline(), named, group.member, wrapped, old.old, remote.named, importing]) expect(await run(fn, 1)).toBe(2);
        expect([await run(basename, '/a/b'), await run(Math.max, 1, 2)]).toEqual(['b', 2]);
      });
      test('results', async () => {
        const value = { list: [{ a: 1 }], map: new Map([[{ key: 1 }, new Set([[1]])]]), date: new Date(1), pattern: /a/, floats: new Float64Array(2), buffer: Buffer.from('a') };
        expect(await run((same) => same, value)).toStrictEqual(value);
        expect(await start(new MultiTask([1, 2].map((n) => new Kind((a) => ({ a: [a] }), n))))).toStrictEqual([{ a: [1] }, { a: [2] }]);
      });
      test('errors', async () => {
        registerError(Refusal);
        await expect(run(() => null.x)).rejects.toThrow(TypeError);
        const error = await run(refuse).catch((thrown) => thrown);
        expect([error instanceof Refusal, error.details]).toStrictEqual([true, { list: [1] }]);
        await expect(run(() => named(1))).rejects.toThrow(CapturedVariableError);
      });
    });`,
};
// Looking for a function must not run the modules of another test file in the same process.
const bystander = (name) => ({
  [`${name}.test.js`]: `import { start, Task } from 'async-gui';
    test('${name}', () => expect(start(new Task(Math.max.bind(null)))).rejects.toThrow('bound or native'));`,
});

test.each([
  ['untransformed', { transform: {} }],
  ['with Babel and its coverage', { collectCoverage: true }],
])("tasks run in Jest's ES module mode, %s", async (_, config) => {
  const jest = { ...config, testTimeout: 50_000, cacheDirectory: '<rootDir>/cache' };
  const folder = project({
    ...files,
    ...bystander('a'),
    ...bystander('b'),
    'package.json': JSON.stringify({ type: 'module', jest }),
  });
  const { code, stderr } = await node(folder, [tool('jest/bin/jest.js'), '--runInBand'], {
    NODE_OPTIONS: '--experimental-vm-modules',
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining('8 passed, 8 total') });
});

test('the debug mode reports the same mistakes under Jest', async () => {
  const jest = { testTimeout: 50_000, cacheDirectory: '<rootDir>/cache' };
  const folder = project({ ...fixtures, 'package.json': JSON.stringify({ type: 'module', jest }) });
  const env = { ...DEBUG, NODE_OPTIONS: '--experimental-vm-modules' };
  // Jest hides the exports of modules, so a generator that is exported under another name is missed.
  const missed = markedLines('mistakes.js', /(?:flash|glow)\(\)/);
  expectRunnerToWarn(await node(folder, [tool('jest/bin/jest.js'), '--runInBand'], env), missed);
});
