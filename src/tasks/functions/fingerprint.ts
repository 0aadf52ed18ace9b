// A worker finds a function by its module and name. A fingerprint lets it check that it has found the same one.
import { locate } from '../../platform/inspector.js';
import { warnOnce } from '../../util/warn.js';
import { labelOf } from '../common/errors.js';
import { describeProgram, jestTestFile, vitestState } from '../common/program.js';
import { isObject, nameOf, partsOf, sizeOf, summaryOf } from './captured.js';
import { isInstrumented } from './compiler-helpers.js';
import { outerNamesOf } from './free-variables.js';
import { sourceOf } from './function-syntax.js';
import type { LoadedModule } from './loaded-modules.js';
import { originOf } from './origin.js';
import { type Expectation, type Fingerprint, isBuiltIn, isInPackage, isTypeScript } from './reference.js';

/** The budget bounds the time on the GUI thread, to some milliseconds. A function costs a trip through the inspector. */
const BUDGET = 25_000;
const COSTS = { function: 500, object: 20, other: 2 };

/** A value that has yet to be taken apart, with its place in the fingerprint and the variable that it is in. */
interface Pending {
  readonly into: Fingerprint;
  readonly value: unknown;
  readonly variable?: string;
  /** True for a part of an object. The `this` of an arrow function there is as a rule that object. */
  readonly isField?: boolean;
}

/** What a worker has to find under the name of this function. */
export function expectationOf(fn: { readonly name: string }, { url, loader }: LoadedModule): Expectation {
  const text = sourceOf(fn);
  if (isBuiltIn(url)) return { fingerprint: { text, name: nameOf(fn) }, compiled: false };
  const inTest = vitestState() ? loader === 'vitest' : jestTestFile() !== undefined;
  // tsx rewrites each `import()` in JavaScript too, and a worker may load that without tsx.
  const isRewritten = describeProgram().compiler !== undefined && !isInPackage(url);
  const compiled = inTest || isRewritten || isTypeScript(url) || isInstrumented(text);
  const startedAt = inTest ? undefined : performance.timeOrigin;
  return { fingerprint: takeFingerprint(fn, compiled, isInPackage(url)), compiled, startedAt };
}

/** It goes breadth first, so that the budget is spent on what the function uses most directly. */
export function takeFingerprint(
  fn: { readonly name: string },
  compiled: boolean,
  inPackage: boolean,
): Fingerprint {
  const top: Fingerprint = {};
  const queue: Pending[] = [{ into: top, value: fn }];
  const seen = new Map<unknown, Fingerprint>();
  let budget = BUDGET;
  let tooLarge: string | undefined;
  for (const { into, value, variable, isField } of queue) {
    const isFunction = typeof value === 'function';
    if (seen.has(value)) {
      into.sameAs = seen.get(value);
      continue;
    }
    const cost = sizeOf(value) + COSTS[isFunction ? 'function' : isObject(value) ? 'object' : 'other'];
    if (cost > budget) {
      tooLarge ??= variable;
      continue;
    }
    budget -= cost;
    into.text = isFunction ? sourceOf(value) : summaryOf(value);
    if (!isObject(value)) continue;
    seen.set(value, into);
    if (isFunction) {
      into.name = nameOf(value);
      into.origin = compiled ? originOf(value) : undefined;
      if (!isField && capturesThis(value))
        warnOfBlindSpot(fn, 'V8 does not show the "this" of an arrow function');
    }
    for (const [key, part] of partsOf(value, inPackage)) {
      const fingerprint = {};
      (into.parts ??= new Map()).set(key, fingerprint);
      queue.push({ into: fingerprint, value: part, variable: variable ?? key, isField: !isFunction });
    }
  }
  if (tooLarge) warnOfBlindSpot(fn, `"${tooLarge}" holds too much to be compared`);
  return top;
}

function warnOfBlindSpot(fn: { readonly name: string }, reason: string): void {
  warnOnce(
    'ASYNC_GUI_CAPTURED_VALUE',
    `The task ${labelOf(fn)} runs with a worker's own copy of what it has captured, which may differ: ${reason}. ` +
      'Pass what varies as arguments. To run whatever the worker finds, use workerModule().',
    sourceOf(fn),
  );
}

/** Whether this is an arrow function of the program's that uses `this`. The first two tests only save time. */
function capturesThis(fn: object): boolean {
  if (!sourceOf(fn).includes('this') || Object.hasOwn(fn, 'prototype')) return false;
  return outerNamesOf(fn).includes('this') && !isInPackage(locate(fn)?.url ?? '');
}
