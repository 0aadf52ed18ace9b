// How the pool tells a worker which function to run.
//
// A function cannot be copied to another thread. Other pools ask for a file and the name of an export. Here the program
// passes the function itself, so the library has to work backwards: V8's inspector says which script the function was
// written in, and the exports of that module are searched for this very function. If no module exports it, its source
// is sent, but only if V8 finds that it uses no variable from outside. Sending the source always would be simpler, and
// would lose the imports of every real task.
//
// A name is not proof. The worker loads the module afresh, and the export may hold another function there, or a closure
// with other values. So a reference carries a fingerprint (fingerprint.ts), which the worker compares with what it has
// found (loader/same-function.ts).
//
// The exports of an ES module come through a promise, and no promise settles while a toolkit is in a loop of its own.
// So a search is a generator, which either loop can finish.
import { isDeepStrictEqual } from 'node:util';
import { eventSources } from '../../core/runtime/event-sources.js';
import { outsideJobs } from '../../core/runtime/running.js';
import { PlatformError } from '../../platform/errors.js';
import { listScripts, locate } from '../../platform/inspector.js';
import { otherRuntime } from '../../platform/runtime.js';
import { hasTime, hasTimeOr } from '../../time/slices.js';
import { attempt } from '../../util/guard.js';
import { UnsendableFunctionError } from '../common/errors.js';
import { workerFile } from '../common/program.js';
import { findBuiltIn } from './built-ins.js';
import { ExportIndex } from './exports.js';
import { takeFingerprint } from './fingerprint.js';
import { knownSource, toSource } from './inline.js';
import {
  finish,
  finishAtOnce,
  isImportable,
  type Lookup,
  moduleOf,
  programModules,
} from './loaded-modules.js';
import {
  type ExportReference,
  type FunctionReference,
  isInPackage,
  isTypeScript,
  withTypeScriptExtension,
} from './reference.js';

type Fn = { readonly name: string };
export type Naming = FunctionReference | Search;

const named = new WeakMap<Fn, Naming>();
/** The last reference of each exported closure. Its values can change, so its tasks never find it in `named`. */
const closures = new WeakMap<Fn, ExportReference>();
/** The searches that have not ended, nor been tried in a toolkit's own loop. */
const untried = new Set<Search>();
let searches: Promise<unknown> = Promise.resolve();
let unfinished = 0;
let everything: { readonly asOf: number; readonly index: ExportIndex } | undefined;

eventSources.add(() => {
  for (const search of untried) {
    if (!hasTime()) return;
    untried.delete(search);
    search.tryAtOnce();
  }
});

/** One look for a function, which all its waiting tasks share. It ends from Node's loop or from a toolkit's own, whichever comes first. */
export class Search {
  /** Each gets the reference, or else the reason why there is none. */
  readonly listeners: ((reference: FunctionReference | undefined, error: unknown) => void)[] = [];
  readonly #fn: Fn;
  readonly #askedAt = performance.now();
  #isOver = false;

  constructor(fn: Fn) {
    this.#fn = fn;
    unfinished++;
    untried.add(this);
    const search = searches.then(() => knownSource(fn) ?? this.#runInSlice());
    void search.then(
      (reference) => this.#end(reference),
      (error) => this.#end(undefined, error),
    );
    searches = search.catch(() => {});
  }

  /** Ends it, unless that takes Node's loop. */
  tryAtOnce(): void {
    let reference: FunctionReference | undefined;
    try {
      reference = knownSource(this.#fn) ?? finishAtOnce(lookUp(this.#fn, this.#askedAt));
    } catch (error) {
      return this.#end(undefined, error);
    }
    if (reference) this.#end(reference);
  }

  /** The search waits for a slice of time, since thousands of closures can come at once. */
  async #runInSlice(): Promise<FunctionReference | undefined> {
    await new Promise<void>((resolve) => hasTimeOr(resolve) && resolve());
    return this.#isOver ? undefined : finish(lookUp(this.#fn, this.#askedAt));
  }

  #end(reference: FunctionReference | undefined, error?: unknown): void {
    if (!this.#isOver) {
      this.#isOver = true;
      unfinished--;
      untried.delete(this);
      named.delete(this.#fn);
      if (reference?.kind !== 'source' && reference?.expect?.fingerprint.parts)
        closures.set(this.#fn, reference);
      else if (reference) named.set(this.#fn, reference);
    }
    if (unfinished === 0) everything = undefined;
    for (const listener of this.listeners.splice(0)) listener(reference, error);
  }
}

/** Says how a worker can get this function. That takes a search the first time, and each time for a closure. */
export function nameFunction(fn: Fn): Naming {
  let naming = named.get(fn) ?? knownSource(fn);
  if (naming) return naming;
  // The search makes promises, which must not count as the job's own.
  naming = outsideJobs(() => new Search(fn));
  named.set(fn, naming);
  return naming;
}

/** Records a reference that is known without a search. */
export function declareFunction(fn: Fn, reference: FunctionReference): void {
  // Under Bun and Deno, the search refuses every function in the same words.
  if (!otherRuntime()) named.set(fn, reference);
}

/** The URLs that have been given to `workerModule`. */
export const declaredModules: Set<string> = new Set();

/**
 * Pays for the first look at the loaded scripts now, so that the first click does not. Says whether any module of the
 * program that a worker could load is in TypeScript.
 */
export function prepareNaming(): { readonly hasTypeScript: boolean } {
  // If there is no inspector, the task that needs it gets that error.
  const scripts = (!otherRuntime() && attempt(listScripts)) || [];
  const urls = [...scripts.map(({ url }) => url), ...[...declaredModules].map(withTypeScriptExtension)];
  return { hasTypeScript: urls.some((url) => isTypeScript(url) && isImportable(url)) };
}

function* lookUp(fn: Fn, askedAt: number): Lookup<FunctionReference> {
  // Without the worker's file, any other refusal would mislead.
  workerFile();
  try {
    const known = closures.get(fn);
    return known ? refresh(fn, known) : yield* search(fn, askedAt);
  } catch (cause) {
    if (!(cause instanceof PlatformError)) throw cause;
    throw new UnsendableFunctionError(
      `The module of the task's function cannot be found, because ${cause.message}. Get the function from workerModule() instead.`,
      { cause },
    );
  }
}

/** Gives the same reference if the closure's values are the same, so that workers need not compare them again. */
function refresh(fn: Fn, reference: ExportReference): ExportReference {
  const expect = reference.expect!;
  const fingerprint = takeFingerprint(fn, expect.compiled, isInPackage(reference.url));
  if (isDeepStrictEqual(fingerprint, expect.fingerprint)) return reference;
  return { ...reference, expect: { ...expect, fingerprint } };
}

/** The cheapest way comes first: the module that defines the function, then its source, then every other module. */
function* search(fn: Fn, askedAt: number): Lookup<FunctionReference> {
  const place = locate(fn);
  const isNodes = !place || place.url.startsWith('node:');
  const home = isNodes ? undefined : yield* moduleOf(place);
  try {
    const exported = isNodes ? findBuiltIn(fn) : home && new ExportIndex([home], true).find(fn);
    return exported ?? toSource(fn, place);
  } catch (refusal) {
    if (refusal instanceof PlatformError) throw refusal;
    // A wrapper such as promisify() or memoize() defines a function that some other module exports.
    if (!everything || everything.asOf < askedAt) {
      everything = { asOf: performance.now(), index: new ExportIndex(yield* programModules()) };
    }
    const reference = everything.index.find(fn);
    if (!reference) throw refusal;
    return reference;
  }
}
