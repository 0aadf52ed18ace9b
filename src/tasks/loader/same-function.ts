// Whether the function that a worker has found is the one that was passed.
//
// The code has to be the same, and so has each value that the function has captured. A difference is never passed over.
// It refuses the task, unless there is a reason why the worker's value is as good as the program's, and then it gives a
// warning. There are two such reasons:
//
// - A task changes the value itself, so each side has a cache or a counter of its own (changes.ts).
// - The export is a constant, so both sides have made the closure in the same way, and the program has changed nothing
//   that the function relies on. The value is a constant too (constants.ts), or is a package's own affair, or is a
//   field that the function never reads.
import { statSync } from 'node:fs';
import { types } from 'node:util';
import { locate } from '../../platform/inspector.js';
import { attempt } from '../../util/guard.js';
import { classOf, isObject, nameOf, partsOf, summaryOf } from '../functions/captured.js';
import { isInstrumented } from '../functions/compiler-helpers.js';
import { sourceOf } from '../functions/function-syntax.js';
import { originOf, overlap } from '../functions/origin.js';
import {
  type Expectation,
  type ExportReference,
  type Fingerprint,
  isInPackage,
} from '../functions/reference.js';
import { Changes } from './changes.js';
import { isConstantExport, isConstantVariable } from './constants.js';

/** One step from a function to a value that it has captured, or from an object to a part of it. */
interface Step {
  readonly owner: object;
  readonly key: string;
}

/** A value in the worker that is not as expected, and the way to it from the function. */
interface Difference {
  readonly steps: readonly Step[];
  readonly value: unknown;
}

/** How the worker's function differs from the one that was passed. */
export interface Comparison {
  /** Why the task must not run, as words that can follow "is". */
  readonly refusal?: string;
  /** The variables that differ, if the task may run all the same. */
  readonly variables?: readonly string[];
}

/** `exports` are those of the function's module. `tasks` are all the functions that this worker has been given. */
export function compareFunction(
  fn: object,
  exports: unknown,
  reference: ExportReference,
  tasks: Iterable<object>,
): Comparison {
  const differences = findDifferences(fn, reference);
  if (differences.length === 0) return {};
  if (differences[0]!.steps.length === 0) return { refusal: 'a different function' };
  const changes = new Changes([fn, ...tasks]);
  const unexplained = differences.filter((difference) => !isChanged(difference, changes));
  const isConstant = unexplained.length > 0 && attempt(() => isConstantExport(exports, reference));
  const refused = unexplained.find((difference) => !isConstant || !isHarmless(difference, changes));
  if (!refused) return { variables: [...new Set(differences.map(variableIn))] };
  const { key } = refused.steps[0]!;
  if (key.startsWith('[[')) return { refusal: 'a different function, bound to other values' };
  return { refusal: `a different function, made with another "${key.replace('.', '')}"` };
}

function findDifferences(fn: object, { expect, url }: ExportReference): Difference[] {
  const differences: Difference[] = [];
  const compared = new Map<Fingerprint, unknown>();
  const queue = [{ fingerprint: expect!.fingerprint, value: fn as unknown, steps: [] as Step[] }];
  for (const { fingerprint, value, steps } of queue) {
    const expected = fingerprint.sameAs ?? fingerprint;
    if (expected.text === undefined || (compared.has(expected) && compared.get(expected) === value)) continue;
    compared.set(expected, value);
    const isFunction = typeof value === 'function';
    const isSame = isFunction
      ? hasSameCode(expected, value, expect!, url)
      : summaryOf(value) === expected.text;
    if (!isSame) differences.push({ steps, value });
    if (!isSame || !isObject(value) || (isFunction && !expected.parts)) continue;
    const parts = partsOf(value, isInPackage(url));
    const expectedParts = isFunction
      ? withKeysOf(parts, expected.parts!)
      : (expected.parts ?? new Map<string, Fingerprint>());
    for (const key of new Set([...expectedParts.keys(), ...parts.keys()])) {
      const part = expectedParts.get(key);
      const step = { owner: value, key };
      const next = { value: parts.get(key), steps: [...steps, step] };
      if (part && parts.has(key)) queue.push({ fingerprint: part, ...next });
      // Compilers differ in which variables belong to the module.
      else if (!isVariable(step)) differences.push(next);
    }
  }
  return differences;
}

/** A compiler may rename a function's variables, but it keeps their order. */
function withKeysOf(own: Map<string, unknown>, expected: Map<string, Fingerprint>): Map<string, Fingerprint> {
  const keys = [...own.keys()];
  if (keys.length !== expected.size || keys.every((key) => expected.has(key))) return expected;
  return new Map([...expected.values()].map((part, index) => [keys[index]!, part]));
}

/** A function's other parts are its own properties, whose keys start with a dot. */
function isVariable({ owner, key }: Step): boolean {
  return typeof owner === 'function' && !key.startsWith('.');
}

function hasSameCode(
  expected: Fingerprint,
  fn: object,
  { compiled, startedAt }: Expectation,
  url: string,
): boolean {
  const text = sourceOf(fn);
  if (expected.name === undefined) return false;
  if (text === expected.text) return true;
  if (!isInstrumented(text) && !isInstrumented(expected.text!)) {
    if (!compiled) return false;
    const changedAt = statSync(new URL(url), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (changedAt > (startedAt ?? Infinity)) return false;
  }
  // vitest gives a default export a name of its own.
  const hasSameName = nameOf(fn) === expected.name || expected.name.startsWith('__vi');
  const origin = expected.origin && originOf(fn);
  return (origin && overlap(origin, expected.origin!, !hasSameName)) ?? hasSameName;
}

/** Whether a task changes the value that differs, or anything on the way to it. */
function isChanged({ steps, value }: Difference, changes: Changes): boolean {
  const isWritten = ({ owner, key }: Step): boolean => {
    if (typeof owner === 'function')
      return isVariable({ owner, key })
        ? changes.hasVariable(owner, key)
        : changes.hasField(owner, key.slice(1));
    // The fields of a package's object are its own affair, so a change to one counts for all.
    return changes.hasField(owner, key) || (changes.hasField(owner) && isFromPackage(owner));
  };
  return steps.some(isWritten) || (typeof value !== 'function' && changes.hasField(value));
}

/** Whether a constant export may run in spite of this difference. */
function isHarmless(difference: Difference, changes: Changes): boolean {
  if (isUnread(difference, changes) || changes.mayFill(difference.value)) return true;
  return attempt(() => isBeyondReach(difference)) ?? false;
}

/** Whether the difference is in a field of a captured object that the function never reads. */
function isUnread({ steps: [variable, field] }: Difference, changes: Changes): boolean {
  // What a bound function passes on is not seen by name, and any field may come from a prototype.
  if (!field || variable!.key.startsWith('[[') || field.key === '__proto__') return false;
  return typeof field.owner !== 'function' && changes.ignoresField(field.owner, field.key);
}

/** Whether the program has no way to change this value of a constant export, so that only the thread or the time has. */
function isBeyondReach({ steps, value }: Difference): boolean {
  const isFixed = ({ owner, key }: Step): boolean =>
    isVariable({ owner, key })
      ? key.startsWith('[[') || isConstantVariable(owner, key)
      : Object.isFrozen(owner);
  const isWhole = !isObject(value) || typeof value === 'function' || types.isDate(value);
  if (isWhole && steps.every(isFixed)) return true;
  // A package may wrap a function of the program's, and what that has captured is the program's again.
  const lastFunction = steps.findLastIndex(({ owner }) => typeof owner === 'function');
  return steps.slice(lastFunction).some(({ owner }) => isFromPackage(owner));
}

/** Whether a package or Node has written this function, or the class of this object. */
function isFromPackage(value: object): boolean {
  const code = typeof value === 'function' ? value : classOf(value);
  const url = (code && locate(code)?.url) ?? '';
  return isInPackage(url) || url.startsWith('node:');
}

/** The last variable on the way to a difference, for a message. A bound function and a proxy have none. */
function variableIn({ steps }: Difference): string {
  const { key } = steps.findLast(({ owner }) => typeof owner === 'function')!;
  if (!key.startsWith('[[')) return `"${key}"`;
  return key === '[[BoundArgs]]' ? 'bound arguments' : key === '[[BoundThis]]' ? '"this"' : 'proxy';
}
