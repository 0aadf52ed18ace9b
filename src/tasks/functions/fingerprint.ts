// A worker finds a function by its module and name. A fingerprint lets it check that it has found the same one.
import { jestTestFile, vitestState } from '../common/program.js';
import { isConstantExport } from './assignments.js';
import { nameOf, partsOf, sourceOf, summaryOf } from './captured.js';
import { isInstrumented } from './compiler-helpers.js';
import type { LoadedModule } from './loaded-modules.js';
import { originOf } from './origin.js';
import { type Expectation, type Fingerprint, isBuiltIn, isTypeScript } from './reference.js';
import { readSource } from './source-files.js';

/** These bound the time on the GUI thread. A function costs a trip through the inspector. */
const BUDGET = 5000;
const COSTS = { function: 200, object: 20, other: 1 };

export function expectationOf(
  fn: object,
  { url, loader }: LoadedModule,
  path: readonly string[],
): Expectation {
  const text = sourceOf(fn);
  const fingerprint = { text, name: nameOf(fn) };
  if (isBuiltIn(url)) return { fingerprint, compiled: false };
  const inTest = vitestState() ? loader === 'vitest' : jestTestFile() !== undefined;
  const compiled = inTest || isTypeScript(url) || isInstrumented(text);
  const startedAt = inTest ? undefined : performance.timeOrigin;
  const inPackage = url.includes('/node_modules/');
  const isPlain = !compiled && partsOf(fn, inPackage).size === 0;
  // What a constant holds was made as the module loaded, and a worker makes its own in the same way.
  const isConstant = (): boolean =>
    path.length === 1 &&
    (loader !== 'require' || isTypeScript(url)) &&
    isConstantExport(readSource(url), path[0]!);
  if (isPlain || isConstant()) return { fingerprint, compiled, startedAt };
  return { fingerprint: takeFingerprint(fn, compiled, inPackage), compiled, startedAt };
}

/** Breadth first, so that the budget goes to what the function uses most directly. */
function takeFingerprint(fn: object, compiled: boolean, inPackage: boolean): Fingerprint {
  const top: [string, Fingerprint][] = [];
  const queue: [into: [string, Fingerprint][], key: string, value: unknown][] = [[top, '', fn]];
  const seen = new Set<unknown>();
  let budget = BUDGET;
  for (const [into, key, value] of queue) {
    const isFunction = typeof value === 'function';
    const hasParts = Object(value) === value && !seen.has(value);
    if ((budget -= COSTS[isFunction ? 'function' : hasParts ? 'object' : 'other']) < 0) break;
    const parts: Fingerprint['parts'] = hasParts ? [] : undefined;
    if (parts) for (const part of partsOf(value as object, inPackage)) queue.push([parts, ...part]);
    seen.add(value);
    if (!isFunction) into.push([key, { text: summaryOf(value), parts }]);
    else
      into.push([
        key,
        { text: sourceOf(value), name: nameOf(value), origin: compiled ? originOf(value) : undefined, parts },
      ]);
  }
  return top[0]![1];
}
