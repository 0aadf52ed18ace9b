import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, project, TSX } from '../support/project.js';

const config = (folder) => JSON.stringify({ compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } });
const files = {
  'tsconfig.json': config('usual'),
  'tsconfig.other.json': config('other'),
  'usual/name.ts': "export const name: string = 'usual';",
  'other/name.ts': "export const name: string = 'other';",
  // A folder that the user opens may be a project too.
  'opened/tsconfig.json': config('.'),
  'opened/name.ts': "export const name: string = 'opened';",
  'work.ts': "import { name } from '@/name'; export const ask = (): string => name;",
  'leave.ts': "process.chdir('/'); export {};",
};
const tasks = `
  import { ProcessTask, start, Task } from 'async-gui';
  import { ask } from './work.js';
  const inline = async () => (await import('@/name')).name;
  const run = () => start([Task, ProcessTask].flatMap((Kind) => [new Kind(ask), new Kind(inline)]));
  const print = () => run().then((names) => console.log(ask(), ...names));`;
const printed = (name) => ({ code: 0, stderr: '', stdout: `${Array(5).fill(name).join(' ')}\n` });

describe.each(['module', 'commonjs'])("as %s, tasks resolve the program's tsconfig paths", (type) => {
  const folderWith = (main) =>
    project({ ...files, 'package.json': JSON.stringify({ type }), 'main.ts': main }, { packages: ['tsx'] });
  const leaves = `${tasks} process.chdir('opened'); print();`;

  test.each([
    ['tsx', [TSX], 'usual'],
    ['tsx --tsconfig', [TSX, '--tsconfig', 'tsconfig.other.json'], 'other'],
    ['node --import tsx', ['--import', 'tsx'], 'usual'],
  ])('after process.chdir(), under %s', async (_, command, name) => {
    expect(await node(folderWith(leaves), [...command, 'main.ts'])).toEqual(printed(name));
  });

  test('after a change of folder that came before the library was loaded', async () => {
    const folder = folderWith(`import './leave.js'; ${tasks} print();`);
    expect(await node(folder, [TSX, join(folder, 'main.ts')], { PWD: folder })).toEqual(printed('usual'));
  });
});
