import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, root, TSC } from '../support/project.js';

test.each([[[]], [['--experimentalDecorators']]])(
  'yield* infers results, and wrong arguments do not compile %j',
  async (flags) => {
    expect(await node(root, [TSC, '-p', 'test/types', ...flags])).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
  },
);

test('the declarations have no `any`, but for what a plain yield gives', () => {
  const files = readdirSync(join(root, 'dist'), { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  const code = files
    .map((name) => readFileSync(join(root, 'dist', name), 'utf8').replace(/\/\*[^]*?\*\//g, ''))
    .join('\n');
  expect(files.length).toBeGreaterThan(10);
  expect(code.replace(/(Iterator|Generator)<unknown, T, any>/g, '').match(/.*\bany\b.*/g)).toBeNull();
});
