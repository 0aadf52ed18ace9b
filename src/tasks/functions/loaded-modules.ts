// The exports of modules that this thread has already run. Nothing here may run a module a second time.
import { isAbsolute } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { listOwnScripts, type Script } from '../../platform/inspector.js';
import { cachedModule, loadedBuiltIns } from '../../platform/module-loader.js';
import { describeProgram, require, vitestState } from '../common/program.js';
import { importModule } from './import-module.js';

export interface LoadedModule {
  readonly url: string;
  readonly loader: 'import' | 'require' | 'vitest';
  readonly exports: unknown;
}

/** Tells `GiveUp` to stop once the imports are over. Jest fails a run in which something is imported after the last test. */
type Race = { readonly over: boolean };
type GiveUp = (race: Race) => Promise<void>;

/** A search among the modules. It yields wherever it may have to wait for some. */
export type Lookup<T> = Generator<Request, T, LoadedModule[]>;

/** Modules that a search needs, and two ways to get them. */
interface Request {
  /** Gives nothing if the answer takes Node's loop. */
  atOnce(): LoadedModule[] | undefined;
  later(): Promise<LoadedModule[]>;
}

const namespaces = new Map<string, { exports?: unknown; readonly settled: Promise<void> }>();

export async function finish<T>(lookup: Lookup<T>): Promise<T> {
  let step = lookup.next();
  while (!step.done) step = lookup.next(await step.value.later());
  return step.value;
}

/** Finishes a search in a toolkit's own loop, where no promise settles. It gives nothing if it would have to wait. */
export function finishAtOnce<T>(lookup: Lookup<T>): T | undefined {
  let step = lookup.next();
  while (!step.done) {
    const modules = step.value.atOnce();
    if (!modules) return undefined;
    step = lookup.next(modules);
  }
  return step.value;
}

/** The module that a script is, unless it is the entry file or is still at a top-level await. */
export function* moduleOf(script: Script): Lookup<LoadedModule | undefined> {
  if (!isImportable(script.url)) return undefined;
  if (script.isModule) {
    const triedBefore = namespaces.has(script.url);
    return (yield esModules([script.url], triedBefore ? async () => {} : loaderCaughtUp))[0];
  }
  const commonJs = yield* commonJsModules([fileURLToPath(script.url)]);
  return [...vitestModules(), ...commonJs].find(({ url }) => url === script.url);
}

/** Node's own modules that are loaded. */
export function nodeModules(): LoadedModule[] {
  return loadedBuiltIns().map((name) => ({
    url: `node:${name}`,
    loader: 'require',
    exports: require(`node:${name}`) as unknown,
  }));
}

/**
 * Every module of the program and its packages that a worker could import. This imports each ES module that Node has
 * compiled, which has one known side effect: it runs a module that was compiled for an import which then failed.
 */
export function* programModules(): Lookup<LoadedModule[]> {
  const urls = listOwnScripts()
    .filter(({ url, isModule }) => isModule && isImportable(url))
    .map(({ url }) => url);
  const others = [...(yield* commonJsModules(Object.keys(require.cache))), ...vitestModules()];
  const patience: GiveUp = (race) => loaderCaughtUp(race).then(() => setTimeout(race.over ? 0 : 100));
  return [...others.filter(({ url }) => isImportable(url)), ...(yield esModules(urls, patience))];
}

/** Whether a worker could load the script with this URL. */
export function isImportable(url: string): boolean {
  return url.startsWith('file:') && fileURLToPath(url) !== describeProgram().entry;
}

function* commonJsModules(files: string[]): Lookup<LoadedModule[]> {
  // A module whose top-level code has opened a toolkit's loop may have more to export.
  const isLoading = (file: string): boolean =>
    require.cache[file]?.loaded === false && isImportable(pathToFileURL(file).href);
  if (files.some(isLoading)) yield { atOnce: () => undefined, later: async () => [] };
  return files
    .filter((file) => require.cache[file]?.loaded && isAbsolute(file))
    .map((file) => ({
      url: pathToFileURL(file).href,
      loader: 'require',
      exports: require.cache[file]!.exports as unknown,
    }));
}

function vitestModules(): LoadedModule[] {
  return [...(vitestState()?.evaluatedModules?.idToModuleMap ?? [])]
    .filter(([id, { evaluated }]) => evaluated && isAbsolute(id))
    .map(([id, { file = id, exports }]) => ({ url: pathToFileURL(file).href, loader: 'vitest', exports }));
}

function esModules(urls: string[], giveUp: GiveUp): Request {
  return {
    atOnce() {
      const found = urls.map((url) =>
        namespaces.get(url)?.exports ? namespaces.get(url) : cachedModule(url),
      );
      return found.includes(undefined) ? undefined : urls.flatMap((url, at) => asLoaded(url, found[at]!));
    },
    later: () => importAll(urls, giveUp),
  };
}

function asLoaded(url: string, { exports }: { readonly exports?: unknown }): LoadedModule[] {
  return exports ? [{ url, loader: 'import', exports }] : [];
}

/**
 * Importing a loaded ES module gives its cached namespace. For one that is held at a top-level await, such as
 * `await engine.run()`, the import would not settle until the program ends, so it is given up on.
 */
async function importAll(urls: string[], giveUp: GiveUp): Promise<LoadedModule[]> {
  const fresh = urls.filter((url) => !namespaces.has(url));
  for (const url of fresh) {
    const entry = {
      exports: undefined as unknown,
      settled: importModule(url).then(
        (exports: unknown) => void (entry.exports = exports),
        () => {},
      ),
    };
    namespaces.set(url, entry);
  }
  const entries = urls.map((url) => ({ url, entry: namespaces.get(url)! }));
  if (entries.some(({ entry }) => !entry.exports)) {
    const race = { over: false };
    await Promise.race([Promise.all(entries.map(({ entry }) => entry.settled)), giveUp(race)]);
    race.over = true;
  }
  return entries.flatMap(({ url, entry }) => asLoaded(url, entry));
}

/** Waits long enough for the import of a loaded module. It counts trips through the loader, which stretch on a busy machine. */
async function loaderCaughtUp(race: Race): Promise<void> {
  for (let trip = 0; trip < 4 && !race.over; trip++) {
    await importModule(import.meta.url);
    await setImmediate();
  }
}
