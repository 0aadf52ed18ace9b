// Programs run by plain `node main.ts`, with no compiler installed. `npm run test:nodes` has Nodes that can.
import { describe, expect, test } from 'vitest';
import { node, project } from '../support/project.js';

const run = (files, entry = 'main.ts', flags = []) =>
  node(project(files, { packages: [], prefix: 'async-gui é #1 ' }), [...flags, entry]);
const printed = (stdout) => ({ code: 0, stderr: '', stdout });

describe.skipIf(!process.features.typescript).each(['Task', 'ProcessTask'])('a %s', (Kind) => {
  const head = `import { ${Kind} as Kind, start, type TaskContext, workerModule } from 'async-gui'; globalThis.isProgram = true;`;
  const work = `
    const base: number = 100;
    export function add<T extends number>(n: T): [number, boolean] {
      return [base + n, !globalThis.isProgram];
    }
    export function fail(): never {
      throw new RangeError('in line 7');
    }`;

  test('runs an exported function', async () => {
    const main = `${head} import { add } from './work.ts'; console.log(await start(new Kind(add, 1)));`;
    expect(await run({ 'main.ts': main, 'work.ts': work })).toEqual(printed('[ 101, true ]\n'));
  });

  test('runs inline functions, and does not take a type for a captured variable', async () => {
    const main = `${head}
      class Shape { side = 3; }
      const unit = 2;
      console.log(await start([
        new Kind(<T,>(value: T): T[] => [value], 1),
        new Kind((shape: Shape, by?: typeof unit) => (shape as Shape).side! * (by ?? 1), new Shape(), unit),
        new Kind(function (this: TaskContext, n: number) { return this.signal.aborted || n satisfies number; }, 3),
        new Kind((
          n: number,
        ): {
          n: number;
        } => ({ n }), 4),
        new Kind(async () => (await import('./work.ts')).add(5)[0]),
      ]));
      await start(new Kind((n: number) => n * unit, 1)).catch((error) => console.log(error.variable));`;
    expect(await run({ 'main.ts': main, 'work.ts': work })).toEqual(
      printed('[ [ 1 ], 6, 3, { n: 4 }, 105 ]\nunit\n'),
    );
  });

  test.each(['./work.ts', './work.js'])('runs a function of workerModule(%s)', async (file) => {
    const main = `${head}
      const work = workerModule<typeof import('./work.ts')>(new URL('${file}', import.meta.url));
      console.log(await start(new Kind(work.add, 2)));`;
    expect(await run({ 'main.ts': main, 'work.ts': work })).toEqual(printed('[ 102, true ]\n'));
  });

  test('runs from CommonJS', async () => {
    const files = {
      'work.cts': 'const base: number = 100; exports.add = (n: number): number => base + n;',
      'main.cts': `const { ${Kind}: Kind, start } = require('async-gui');
        start([new Kind(require('./work.cts').add, 1), new Kind((n: number) => require('./work.cts').add(n), 2)])
          .then(console.log);`,
    };
    expect(await run(files, 'main.cts')).toEqual(printed('[ 101, 102 ]\n'));
  });

  test('gives errors the lines of the TypeScript files', async () => {
    const main = `${head} import { fail } from './work.ts';
      await start(new Kind(fail)).catch((error) => console.log(error.stack));`;
    expect(await run({ 'main.ts': main, 'work.ts': work })).toEqual(
      printed(expect.stringMatching(/^RangeError: in line 7\n.*work\.ts:7:[^]*main\.ts:2:/)),
    );
  });

  test('may take types from the entry file, but never loads it', async () => {
    const files = {
      'main.ts': `${head} import { typed } from './typed.ts'; import { valued } from './valued.ts';
        export interface Row { n: number }
        export const base: number = 1;
        console.log('entry');
        start(new Kind(typed, { n: 1 }))
          .then((n) => (console.log(n), start(new Kind(valued))))
          .catch((error) => console.log(error.message));`,
      'typed.ts': `import type { Row } from './main.ts'; const k = 2; export const typed = (row: Row) => k * row.n;`,
      'valued.ts': `import { base } from './main.ts'; export const valued = (): number => base;`,
    };
    expect(await run(files)).toEqual(
      printed(expect.stringMatching(/^entry\n2\n.*entry file, and would run again.*\n$/)),
    );
  });

  test('can use an enum only if the program can', async () => {
    const files = {
      'work.ts': 'enum Size { Small = 1 } export const small = () => Size.Small;',
      'main.ts': `${head}
        const { small } = workerModule(new URL('./work.ts', import.meta.url));
        console.log(await start(new Kind(small)).catch((error) => error.message));`,
    };
    expect(await run(files)).toEqual(printed(expect.stringMatching(/work\.ts failed: .*enum/)));
    // Node 26 has dropped the flag.
    if (!process.allowedNodeEnvironmentFlags.has('--experimental-transform-types')) return;
    expect(await run(files, 'main.ts', ['--experimental-transform-types', '--no-warnings'])).toEqual(
      printed('1\n'),
    );
  });
});

test('a Node that does not strip types says what to do about a TypeScript module', async () => {
  const files = {
    'work.ts': 'export const one = (): number => 1;',
    'main.js': `import { ProcessTask, start, Task, workerModule } from 'async-gui';
      const { one } = workerModule(new URL('./work.ts', import.meta.url));
      for (const Kind of [Task, ProcessTask]) await start(new Kind(one)).catch((error) => console.log(error.message));`,
  };
  const flags = process.features.typescript ? ['--no-experimental-strip-types'] : [];
  expect(await run(files, 'main.js', flags)).toEqual(
    printed(expect.stringMatching(/^(.*Install tsx, or compile the module\.\n){2}$/)),
  );
});
