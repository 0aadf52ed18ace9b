import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { root } from '../support/project.js';

const read = (path) => readFileSync(`${root}/${path}`, 'utf8');

test('the manual lists each file of src/platform', () => {
  const usesNothingUnstable = ['changed.ts', 'errors.ts', 'runtime.ts'];
  const page = read('docs/architecture.md');
  const unlisted = readdirSync(`${root}/src/platform`).filter((name) => !page.includes(`| \`${name}\``));
  expect(unlisted).toEqual(usesNothingUnstable);
});

test('no other file uses the inspector, V8, or a hook of the loaders', () => {
  const unstable =
    /'node:(?:inspector|v8|sea)'|\b(?:executionAsyncResource|registerHooks|moduleLoadList)\b|\.(?:_handle|_compile)\b|require\.extensions/;
  const users = readdirSync(`${root}/src`, { recursive: true }).filter(
    (path) => path.endsWith('.ts') && !path.startsWith('platform') && unstable.test(read(`src/${path}`)),
  );
  expect(users).toEqual([]);
});
