// Whether the function that a worker has found is the one that was passed.
import { statSync } from 'node:fs';
import type { Program } from '../common/program.js';
import { isInstance, nameOf, partsOf, sourceOf, summaryOf } from '../functions/captured.js';
import { isInstrumented } from '../functions/compiler-helpers.js';
import { isSameOrigin, originOf } from '../functions/origin.js';
import type { Expectation, ExportReference, Fingerprint } from '../functions/reference.js';
import { OwnState } from './own-state.js';

interface Comparison extends Expectation {
  readonly url: string;
  readonly inPackage: boolean;
  readonly state: OwnState;
}

/** Says how `fn` differs from what the reference expects, if it does. `exports` are those of its module. */
export function findDifference(
  fn: object,
  exports: unknown,
  reference: ExportReference,
  program: Program,
): string | undefined {
  const { expect, url } = reference;
  if (!expect) return undefined;
  const inPackage = url.includes('/node_modules/');
  const comparison = { ...expect, url, inPackage, state: new OwnState(exports, reference, program) };
  const keys = compare(expect.fingerprint, fn, comparison, []);
  if (!keys) return undefined;
  if (keys.length === 0) return 'a different function';
  return `a different function, ${keys[0]!.startsWith('[[') ? 'bound to other values' : `made with another "${keys[0]}"`}`;
}

/** The keys that lead to the first difference. `users` are the functions through which the value was reached. */
function compare(
  expected: Fingerprint,
  value: unknown,
  comparison: Comparison,
  users: object[],
): string[] | undefined {
  const isFunction = typeof value === 'function';
  if (isFunction !== (expected.name !== undefined)) return [];
  if (isFunction ? !hasSameCode(expected, value, comparison) : summaryOf(value) !== expected.text) return [];
  const { parts: expectedParts = [] } = expected;
  if (expectedParts.length === 0) return undefined;
  const owner = value as object;
  const parts = partsOf(owner, comparison.inPackage);
  for (const [key, part] of expectedParts) {
    // Compilers rename variables, and differ in which ones belong to the module.
    if (isFunction && !parts.has(key)) continue;
    const keys = compare(part, parts.get(key), comparison, isFunction ? [...users, owner] : users);
    if (!keys) continue;
    const { state } = comparison;
    const isState = isFunction
      ? state.isVariable(owner, key, users)
      : isInstance(owner) && state.isField(owner, key);
    if (!isState) return [key, ...keys];
  }
  return undefined;
}

function hasSameCode(expected: Fingerprint, fn: object, { compiled, startedAt, url }: Comparison): boolean {
  const text = sourceOf(fn);
  if (text === expected.text) return true;
  if (!isInstrumented(text) && !isInstrumented(expected.text)) {
    if (!compiled) return false;
    const changedAt = statSync(new URL(url), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (changedAt > (startedAt ?? Infinity)) return false;
  }
  const origin = expected.origin && originOf(fn);
  if (origin) return isSameOrigin(origin, expected.origin!);
  // vitest gives a default export a name of its own.
  return nameOf(fn) === expected.name || expected.name!.startsWith('__vi');
}
