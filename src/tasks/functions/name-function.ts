import { ExportIndex } from './exports.js';
import { knownSource, toSource } from './inline.js';
import { listScripts, locate } from './inspector.js';
import { builtIns, moduleOf, programModules } from './loaded-modules.js';
import type { FunctionReference } from './reference.js';

type Fn = { readonly name: string };
type Naming = FunctionReference | Promise<FunctionReference>;
/** Names any function that has the source that was looked into. */
type Verdict = (fn: Fn) => Naming;

const named = new WeakMap<Fn, Naming>();
/** Closures made in one go from one piece of source share one search. */
const underWay = new Map<string, Promise<Verdict>>();

/** Says how a worker can get this function. It is a promise the first time, and rejects if there is no way. */
export function nameFunction(fn: Fn): Naming {
  const known = named.get(fn);
  if (known) return known;
  const source = Function.prototype.toString.call(fn);
  const inline = knownSource(source);
  if (inline) return inline;

  let verdict = underWay.get(source);
  if (!verdict) {
    if (underWay.size === 0) queueMicrotask(() => underWay.clear());
    underWay.set(source, (verdict = search(fn)));
  }
  const naming = verdict.finally(() => named.delete(fn)).then((name) => name(fn));
  named.set(fn, naming);
  naming.then(
    (reference) => named.set(fn, reference),
    () => {},
  );
  return naming;
}

/** Records a reference that is known without a search. */
export function declareFunction(fn: Fn, reference: FunctionReference): void {
  named.set(fn, reference);
}

/** Pays for the first look at the loaded scripts now, so that the first click does not. */
export function prepareNaming(): void {
  try {
    listScripts();
  } catch {
    // The task that needs the inspector gets this error.
  }
}

/** Cheapest first: the module that defines the function, then its source, then every other module. */
async function search(fn: Fn): Promise<Verdict> {
  const place = locate(fn);
  const isNodes = !place || place.url.startsWith('node:');
  const home = isNodes ? builtIns() : [await moduleOf(place)].filter((module) => module !== undefined);
  const atHome = new ExportIndex(home, !isNodes);
  if (atHome.find(fn)) return (twin) => atHome.find(twin) ?? nameFunction(twin);
  try {
    const source = toSource(fn, place);
    return (twin) => atHome.find(twin) ?? source;
  } catch (refusal) {
    // A wrapper such as promisify() or memoize() defines a function that some other module exports.
    const anywhere = new ExportIndex([...home, ...(await programModules())]);
    return (twin) => {
      const reference = anywhere.find(twin);
      if (reference) return reference;
      if (twin === fn) throw refusal;
      return toSource(twin, place);
    };
  }
}
