import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { readSourceMap } from '../../src/platform/source-maps.js';

test('module.SourceMap finds a place in the source', () => {
  const source = 'type Unused = number;\n\nconst a: number = 1;\n  throw a;';
  const { code } = transformSync(source, { loader: 'ts', sourcefile: 'a b.ts', sourcemap: 'inline' });
  const file = resolve('out/a.js');
  const toSource = readSourceMap(code.slice(code.indexOf('data:')), pathToFileURL(file).href);
  expect(toSource({ file, line: 2, column: 1 })).toEqual({ file: resolve('out/a b.ts'), line: 4, column: 3 });
});
