// The exports of modules that this thread has already run. Nothing here may run a module a second time.
import { builtinModules } from 'node:module';
import { isAbsolute } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { listOwnScripts, type Script } from './inspector.js';
import { describeProgram, require, vitestState } from '../common/program.js';
import { nodeGlobal } from '../common/runtime.js';

export interface LoadedModule {
  readonly url: string;
  readonly loader: 'import' | 'require' | 'vitest';
  readonly exports: unknown;
}

/** The loser has to stop: Jest fails a run in which something is imported after the last test. */
type Race = { readonly over: boolean };
type GiveUp = (race: Race) => Promise<void>;

const namespaces = new Map<string, { exports?: unknown; readonly settled: Promise<void> }>();

/** The module that a script is, unless it is the entry file or is still at a top-level await. */
export async function moduleOf(script: Script): Promise<LoadedModule | undefined> {
  if (!isImportable(script.url)) return undefined;
  if (script.isModule) {
    const triedBefore = namespaces.has(script.url);
    return (await esModules([script.url], triedBefore ? async () => {} : loaderCaughtUp))[0];
  }
  return [...vitestModules(), ...commonJsModules([fileURLToPath(script.url)])].find(
    ({ url }) => url === script.url,
  );
}

/** Node's own modules that are loaded. Loading the others would cost time and print warnings. */
export function nodeModules(): LoadedModule[] {
  const loaded = new Set(Reflect.get(nodeGlobal.process, 'moduleLoadList') as string[]);
  return builtinModules
    .map((name) => name.replace('node:', ''))
    .filter((name) => loaded.has(`NativeModule ${name}`) && !name.startsWith('_'))
    .map((name) => ({ url: `node:${name}`, loader: 'require', exports: require(`node:${name}`) as unknown }));
}

/** Every module of the program and its packages that a worker could import. */
export async function programModules(): Promise<LoadedModule[]> {
  const urls = listOwnScripts()
    .filter(({ url, isModule }) => isModule && isImportable(url))
    .map(({ url }) => url);
  const others = [...commonJsModules(Object.keys(require.cache)), ...vitestModules()];
  const patience: GiveUp = (race) => loaderCaughtUp(race).then(() => setTimeout(race.over ? 0 : 100));
  return [...others.filter(({ url }) => isImportable(url)), ...(await esModules(urls, patience))];
}

function isImportable(url: string): boolean {
  return url.startsWith('file:') && fileURLToPath(url) !== describeProgram().entry;
}

function commonJsModules(files: string[]): LoadedModule[] {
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

/**
 * Importing a loaded ES module gives its cached namespace. For one that is held at a top-level await, such as
 * `await engine.run()`, the import would not settle until the program ends, so it is given up on.
 */
async function esModules(urls: string[], giveUp: GiveUp): Promise<LoadedModule[]> {
  const fresh = urls.filter((url) => !namespaces.has(url));
  for (const url of fresh) {
    const entry = {
      exports: undefined as unknown,
      settled: import(url).then(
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
  return entries.flatMap(({ url, entry: { exports } }) =>
    exports ? [{ url, loader: 'import', exports } as const] : [],
  );
}

/** Measured in trips through the loader, not in time, so that it stretches when the machine is busy. */
async function loaderCaughtUp(race: Race): Promise<void> {
  for (let trip = 0; trip < 4 && !race.over; trip++) {
    await import(import.meta.url);
    await setImmediate();
  }
}
