import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isWatched, watchFile } from '../platform/watch-mode.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { describeProgram } from './common/program.js';
import type { TaskContext } from './context/task-context.js';
import { declaredModules, declareFunction } from './functions/name-function.js';
import { type ExportReference, withTypeScriptExtension } from './functions/reference.js';
import { importLoader } from './import-loader.js';

/** The functions of module `M`, as references to give to a task. */
export type WorkerModule<M> = {
  readonly [K in keyof M as M[K] extends (...args: never) => unknown ? K : never]: M[K] extends (
    ...args: infer Args
  ) => infer R
    ? M[K] extends (this: TaskContext<infer Progress>, ...args: never) => unknown
      ? unknown extends Progress
        ? (...args: Args) => Promise<Awaited<R>>
        : (this: TaskContext<Progress> | object | void, ...args: Args) => Promise<Awaited<R>>
      : (...args: Args) => Promise<Awaited<R>>
    : never;
};

/**
 * Gives references to a module's functions without loading it on the GUI thread. This is the way for bundled
 * programs, and for modules that are slow to load. Calling a reference directly loads the module here.
 *
 * ```ts
 * const work = workerModule<typeof import('./work.js')>(new URL('./work.js', import.meta.url));
 * const hash = yield* new Task(work.hashFile, path);
 * ```
 */
export function workerModule<M = Record<string, (...args: unknown[]) => unknown>>(
  location: URL | string,
): WorkerModule<M> {
  const url = toModuleUrl(location);
  if (!url) {
    throw new InvalidArgumentError(
      `workerModule() takes a file URL or an absolute path, but got ${show(location)}. ` +
        "Write new URL('./work.js', import.meta.url).",
    );
  }
  declaredModules.add(url);
  const stubs = new Map<string, unknown>();
  if (isWatched() && url.startsWith('file:')) watchFile(fileURLToPath(withTypeScriptExtension(url)));
  const module: WorkerModule<M> = new Proxy({} as WorkerModule<M>, {
    get(_, name) {
      // Without a `then`, the object can be returned from an async function.
      if (typeof name !== 'string' || name === 'then') return undefined;
      if (!stubs.has(name))
        stubs.set(name, stubFor({ kind: 'import', label: `${name}()`, url, path: [name] }, module));
      return stubs.get(name);
    },
  });
  return module;
}

/** The URL that a URL or an absolute path stands for. */
export function toModuleUrl(location: unknown): string | undefined {
  const text = location instanceof URL ? location.href : location;
  if (typeof text !== 'string') return undefined;
  if (isAbsolute(text)) return pathToFileURL(text).href;
  return /^(?:file|node):/.test(text) ? text : undefined;
}

function stubFor(reference: ExportReference, module: object): unknown {
  async function stub(this: unknown, ...args: unknown[]): Promise<unknown> {
    const { findExport, toTask } = await importLoader();
    const found = await findExport(reference, describeProgram());
    // Called directly, a method gets its real object. Otherwise `this` is a TaskContext.
    const isDirect = this === module || Object(this) !== this;
    return isDirect
      ? Reflect.apply(found.fn, found.holder, args)
      : Reflect.apply(toTask(found, reference), this, args);
  }
  Object.defineProperty(stub, 'name', { value: reference.path[0] });
  declareFunction(stub, reference);
  return stub;
}
