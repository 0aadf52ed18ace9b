import { hasTimeOr } from '../common/slices.js';
import { findBuiltIn } from './built-ins.js';
import { ExportIndex } from './exports.js';
import { knownSource, toSource } from './inline.js';
import { listScripts, locate } from './inspector.js';
import { moduleOf, programModules } from './loaded-modules.js';
import { workerFile } from '../common/program.js';
import type { FunctionReference } from './reference.js';
import { otherRuntime } from '../common/runtime.js';

type Fn = { readonly name: string };
export type Naming = FunctionReference | Promise<FunctionReference>;

const named = new WeakMap<Fn, Naming>();
let searches: Promise<unknown> = Promise.resolve();
let everything: { readonly asOf: number; readonly index: ExportIndex } | undefined;

/** Says how a worker can get this function. It is a promise the first time, and rejects if there is no way. */
export function nameFunction(fn: Fn): Naming {
  const known = named.get(fn) ?? knownSource(fn);
  if (known) return known;
  const askedAt = performance.now();
  const naming = searches.then(() => knownSource(fn) ?? searchInSlice(fn, askedAt));
  named.set(fn, naming);
  const over = (searches = naming
    .then(
      (reference) => named.set(fn, reference),
      () => named.delete(fn),
    )
    .then(() => {
      if (searches === over) everything = undefined;
    }));
  return naming;
}

/** Records a reference that is known without a search. */
export function declareFunction(fn: Fn, reference: FunctionReference): void {
  // There, the search refuses every function in the same words.
  if (!otherRuntime()) named.set(fn, reference);
}

/** Pays for the first look at the loaded scripts now, so that the first click does not. */
export function prepareNaming(): void {
  try {
    if (!otherRuntime()) listScripts();
  } catch {
    // The task that needs the inspector gets this error.
  }
}

/** Thousands of closures can come at once. */
async function searchInSlice(fn: Fn, askedAt: number): Promise<FunctionReference> {
  await new Promise<void>((resolve) => hasTimeOr(resolve) && resolve());
  return search(fn, askedAt);
}

/** Cheapest first: the module that defines the function, then its source, then every other module. */
async function search(fn: Fn, askedAt: number): Promise<FunctionReference> {
  workerFile(); // without it, any other refusal would mislead
  const place = locate(fn);
  const isNodes = !place || place.url.startsWith('node:');
  const home = isNodes ? undefined : await moduleOf(place);
  try {
    const exported = isNodes ? findBuiltIn(fn) : home && new ExportIndex([home], true).find(fn);
    return exported ?? toSource(fn, place);
  } catch (refusal) {
    // A wrapper such as promisify() or memoize() defines a function that some other module exports.
    if (!everything || everything.asOf < askedAt) {
      everything = { asOf: performance.now(), index: new ExportIndex(await programModules()) };
    }
    const reference = everything.index.find(fn);
    if (!reference) throw refusal;
    return reference;
  }
}
