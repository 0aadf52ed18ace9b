import { existsSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Program } from '../common/program.js';
import type { Helper } from '../functions/compiler-helpers.js';
import type { SourceReference } from '../functions/reference.js';
import type { TaskFunction } from './guard-this.js';
import { loadModule } from './load-module.js';

/** The parts of CommonJS that compile text as if it stood in a file. */
interface Compilable {
  filename: string;
  paths: string[];
  exports: (...helpers: unknown[]) => TaskFunction;
  _compile(source: string, filename: string): void;
}

/** Compiles a function so that its `import()` and `require()` resolve from the file where it was written. */
export function loadSource(
  { expression, file, line, helpers }: SourceReference,
  program: Program,
): TaskFunction {
  const module = new Module(file) as unknown as Compilable;
  module.filename = file;
  module.paths = (Module as unknown as { _nodeModulePaths(from: string): string[] })._nodeModulePaths(
    dirname(file),
  );
  const parameters = ['__name', '__vite_ssr_dynamic_import__', ...helpers.map(([name]) => name)];
  const head = `'use strict'; module.exports = (${parameters.join()}) =>`;
  module._compile(`${head}${'\n'.repeat(line)}${expression}`, file);
  return module.exports(
    keepName,
    (id: string) => importViteId(id, file, program),
    ...helpers.map(([, helper]) => substituteFor(helper)),
  );
}

function substituteFor(helper: Helper): unknown {
  if (helper === 'keepName') return keepName;
  // istanbul's counters of statements, functions and branches. Nobody reads a worker's.
  const branches = new Proxy({}, { get: () => [] });
  const counters = { s: [], f: [], b: branches, bT: branches };
  return () => counters;
}

/** tsx and esbuild's --keep-names wrap inner functions in calls of this. */
function keepName(fn: object, name: string): object {
  return Object.defineProperty(fn, 'name', { value: name, configurable: true });
}

/** vitest turns `import()` into a call of this, with a path that starts at the project's root. */
async function importViteId(id: string, from: string, program: Program): Promise<unknown> {
  if (!/^[./]/.test(id))
    return loadSource(
      {
        kind: 'source',
        label: '',
        expression: '(id) => import(id)',
        file: from,
        line: 0,
        globals: [],
        helpers: [],
      },
      program,
    )(id);
  const candidates = [id.replace(/^\/@fs/, ''), join(program.startFolder, id)];
  const path = id.startsWith('.') ? join(dirname(from), id) : (candidates.find(existsSync) ?? id);
  return (await loadModule(pathToFileURL(path).href, 'import', program)).exports;
}
