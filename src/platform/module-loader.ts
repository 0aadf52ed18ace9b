// The parts of Node's two module loaders that have no public API.
//
// The ES module loader is an object that Node keeps to itself. It is a variable in the scope of `Module.register`, which
// the inspector can read. Its cache has a job for each module, and each way of loading a module looks there first.
import Module, { builtinModules } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt } from '../util/guard.js';
import { warnOfChange } from './changed.js';
import { PlatformError } from './errors.js';
import { hiddenValuesOf, scopesOf, variablesIn } from './inspector.js';
import { isSandboxed, nodeGlobal } from './runtime.js';

interface ModuleWrap {
  readonly hasAsyncGraph?: boolean;
  isGraphAsync?(): boolean;
  getStatus(): number;
  getNamespace(): object;
  evaluate(timeout: number, breakOnSigint: boolean): Promise<unknown>;
}

interface LoadCache {
  get(url: string, ...rest: unknown[]): { readonly module?: ModuleWrap } | undefined;
}

type LoadHook = (url: string, context: object, next: (url: string, context: object) => unknown) => unknown;

/** What `Module` and its instances have beyond their declarations. */
interface CommonJsModule {
  filename: string;
  paths: string[];
  exports: unknown;
  load(file: string): void;
  _compile(source: string, file: string): void;
}

const { registerHooks, _nodeModulePaths } = Module as unknown as {
  registerHooks?(hooks: { load: LoadHook }): void;
  _nodeModulePaths?(folder: string): string[];
};

const NODE_VERSION = Number.parseInt(process.versions.node);
/** A wrong argument to `ModuleWrap.evaluate` aborts the process, so it is not called in a later Node. */
export const LAST_TESTED_NODE = 26;
/** V8's states. A module that is held at a top-level await counts as evaluated. */
const EVALUATED = 4;
const ERRORED = 5;

let loadCache: LoadCache | undefined;

function findLoadCache(): LoadCache | undefined {
  // Jest has a loader of its own.
  if (isSandboxed) return undefined;
  const loader = attempt(() =>
    variablesIn(scopesOf(Module.register), ['cascadedLoader']).get('cascadedLoader'),
  );
  return (loader as { loadCache?: LoadCache } | undefined)?.loadCache;
}

/**
 * What `import()` would give for a loaded ES module, without its promise. It has no `exports` if it threw or is held at a
 * top-level await. There is no answer if it has yet to get that far. `require()` would not do: it refuses a top-level
 * await, and under a compiler or for a URL with a query it runs the module again.
 */
export function cachedModule(url: string): { readonly exports?: object } | undefined {
  loadCache ??= findLoadCache();
  if (!loadCache) return isSandboxed ? undefined : warnOfWait();
  const module = loadCache.get(url)?.module;
  const status = module?.getStatus();
  if (status === ERRORED) return {};
  if (!module || status !== EVALUATED) return undefined;
  if ((module.hasAsyncGraph ?? module.isGraphAsync?.()) === false) return { exports: module.getNamespace() };
  if (NODE_VERSION > LAST_TESTED_NODE) return warnOfWait();
  // As in a second import(), this runs nothing, and gives the promise of the first run.
  const evaluation = module.evaluate(-1, false);
  evaluation.catch(() => {});
  const [state] = hiddenValuesOf(evaluation, /^\[\[PromiseState/).values();
  return state === 'fulfilled' ? { exports: module.getNamespace() } : {};
}

function warnOfWait(): undefined {
  warnOfChange(
    'the cache of the ES module loader',
    "While a menu or a toolkit's own dialog is open, the first task of a function waits for it to close.",
  );
}

/**
 * Calls `listener` with the URL of each module that this thread is about to load, by `import` or by `require`. If it
 * throws, so does the load. Gives false if `import` cannot be followed, and `refuseImport` has to do.
 */
export function beforeEachLoad(listener: (url: string) => void): boolean {
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { load } = prototype;
  prototype.load = function (file) {
    listener(pathToFileURL(file).href);
    return load.call(this, file);
  };
  // Before Node 26 the public hooks do not always mix with the older kind, which compilers use.
  const cache = NODE_VERSION < 26 && findLoadCache();
  if (cache) {
    const { get } = cache;
    cache.get = (url, ...rest) => {
      listener(url);
      return get.call(cache, url, ...rest);
    };
    return true;
  }
  registerHooks?.({
    load(url, context, next) {
      listener(url);
      return next(url, context);
    },
  });
  return registerHooks !== undefined;
}

/** Makes each import of this URL fail, whatever its query. The hook runs in a thread of its own, which is slow to start. */
export function refuseImport(url: string, message: string): void {
  const hook = `export function load(url, context, next) {
    if (url.split(/[?#]/)[0] === ${JSON.stringify(url)}) throw new Error(${JSON.stringify(message)});
    return next(url, context);
  }`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Runs text as if it were the CommonJS module in `file`, so that its `import()` and `require()` resolve from there. */
export function runAsModule(source: string, file: string): unknown {
  const module = new Module(file) as unknown as CommonJsModule;
  if (!_nodeModulePaths || !module._compile) throw new PlatformError('Node has no Module.prototype._compile');
  module.filename = file;
  module.paths = _nodeModulePaths(dirname(file));
  module._compile(source, file);
  return module.exports;
}

/** Gives a function that takes the files under `folder` back from whatever compiler has been registered since. */
export function saveRequireHook(): (folder: string) => void {
  const { extensions } = Module.createRequire(process.execPath);
  const byNode = extensions['.js'];
  return (folder) => {
    const byCompiler = extensions['.js'];
    extensions['.js'] = (module, file): unknown =>
      (file.startsWith(folder) ? byNode : byCompiler)(module, file);
  };
}

/** The names of Node's own modules that this thread has loaded. Loading the others would cost time and print warnings. */
export function loadedBuiltIns(): string[] {
  const list = Reflect.get(nodeGlobal.process, 'moduleLoadList') as string[] | undefined;
  const loaded = new Set(list);
  if (!loaded.has('NativeModule path')) throw new PlatformError('Node has no process.moduleLoadList');
  return builtinModules
    .map((name) => name.replace('node:', ''))
    .filter((name) => loaded.has(`NativeModule ${name}`) && !name.startsWith('_'));
}
