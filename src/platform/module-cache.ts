// What `import()` would give for a loaded ES module, without its promise. Node has no public way: `require()` refuses
// a top-level await, and under a compiler or for a URL with a query it runs the module again. So this reads the cache
// of Node's loader, and only while Node's loop stands still.
import Module from 'node:module';
import { hiddenValuesOf, scopesOf, variablesIn } from './inspector.js';
import { isSandboxed } from './runtime.js';

interface ModuleWrap {
  readonly hasAsyncGraph?: boolean;
  isGraphAsync?(): boolean;
  getStatus(): number;
  getNamespace(): object;
  evaluate(timeout: number, breakOnSigint: boolean): Promise<unknown>;
}

interface Loader {
  readonly loadCache?: ReadonlyMap<string, { readonly module?: ModuleWrap }>;
}

/** A wrong call of a `ModuleWrap` aborts the process, so a later Node is left alone until it has been tested. */
const LAST_TESTED_NODE = 26;
/** V8's states. A module that is held at a top-level await counts as evaluated. */
const [EVALUATED, ERRORED] = [4, 5];

let loader: Loader | undefined;

function findLoader(): Loader {
  // Jest has a loader of its own.
  if (isSandboxed || Number.parseInt(process.versions.node) > LAST_TESTED_NODE) return {};
  const register: unknown = Reflect.get(Module, 'register');
  if (typeof register !== 'function') return {};
  return variablesIn(scopesOf(register), ['cascadedLoader']).get('cascadedLoader') ?? {};
}

/** It has no `exports` if it threw or is held at a top-level await. There is no answer if it has yet to get that far. */
export function cachedModule(url: string): { readonly exports?: object } | undefined {
  const module = (loader ??= findLoader()).loadCache?.get(url)?.module;
  const status = module?.getStatus();
  if (status === ERRORED) return {};
  if (!module || status !== EVALUATED) return undefined;
  return hasFinished(module) ? { exports: module.getNamespace() } : {};
}

function hasFinished(module: ModuleWrap): boolean {
  if ((module.hasAsyncGraph ?? module.isGraphAsync?.()) === false) return true;
  // As in a second import(), this runs nothing, and gives the promise of the first run.
  const evaluation = module.evaluate(-1, false);
  evaluation.catch(() => {});
  const [state] = hiddenValuesOf(evaluation, /^\[\[PromiseState/).values();
  return state === 'fulfilled';
}
