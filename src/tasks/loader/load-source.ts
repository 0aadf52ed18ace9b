import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runAsModule } from '../../platform/module-loader.js';
import type { Program } from '../common/program.js';
import type { Helper } from '../functions/compiler-helpers.js';
import type { SourceReference } from '../functions/reference.js';
import type { TaskFunction } from './guard-this.js';
import { loadModule } from './load-module.js';

/** Compiles a function so that its `import()` and `require()` resolve from the file where it was written. */
export function loadSource(
  { expression, file, line, helpers }: SourceReference,
  program: Program,
): TaskFunction {
  const parameters = ['__name', '__vite_ssr_dynamic_import__', ...helpers.map(([name]) => name)];
  const head = `'use strict'; module.exports = (${parameters.join()}) =>`;
  const make = runAsModule(`${head}${'\n'.repeat(line)}${expression}`, file) as (
    ...helpers: unknown[]
  ) => TaskFunction;
  return make(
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
    return (runAsModule('module.exports = (id) => import(id)', from) as TaskFunction)(id);
  const candidates = [id.replace(/^\/@fs/, ''), join(program.startFolder, id)];
  const path = id.startsWith('.') ? join(dirname(from), id) : (candidates.find(existsSync) ?? id);
  return (await loadModule(pathToFileURL(path).href, 'import', program)).exports;
}
