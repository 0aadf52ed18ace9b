// Loading the entry file in a worker would run the whole program a second time.
import { existsSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TaskImportError } from '../common/errors.js';
import { type Program, require } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { EXTENSION, findModuleFile, readSource, specifiersIn } from '../functions/source-files.js';

const scanned = new Set<string>();
let guarded = false;

/** Makes sure that loading this function fails rather than loads the entry file. */
export function guardEntry(reference: FunctionReference, { entry }: Program): void {
  if (!entry || guarded) return;
  const message =
    `A worker may not load ${entry}: it is the program's entry file, and would run again. ` +
    'Move what the task needs from it to a module of its own.';

  // A loader hook is exact, but costs each worker a thread. So it is set only if the imports may lead there.
  const target = entry.replace(EXTENSION, '');
  guarded =
    reference.kind === 'source'
      ? leadsTo(target, reference.file, reference.expression)
      : reference.url.startsWith('file:') && reaches(target, fileURLToPath(reference.url));
  if (!guarded) return;

  refuseToLoad(pathToFileURL(entry).href, message);
  require.cache[entry] = Object.defineProperties(new Module(entry), {
    loaded: { value: true },
    exports: {
      get() {
        throw new TaskImportError(message);
      },
    },
  });
}

type LoadHook = (url: string, context: object, next: (url: string, context: object) => unknown) => unknown;

function refuseToLoad(entryUrl: string, message: string): void {
  // Node 26 warns of register(). Before that, the two kinds of hook do not always mix, and compilers use the old kind.
  if (Number.parseInt(process.versions.node) >= 26) {
    (Module as unknown as { registerHooks(hooks: { load: LoadHook }): void }).registerHooks({
      load(url, context, next) {
        if (url.split('?')[0] === entryUrl) throw new Error(message);
        return next(url, context);
      },
    });
    return;
  }
  const hook = `export function load(url, context, next) {
    if (url.split('?')[0] === ${JSON.stringify(entryUrl)}) throw new Error(${JSON.stringify(message)});
    return next(url, context);
  }`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

function reaches(target: string, path: string): boolean {
  const stem = path.replace(EXTENSION, '');
  if (stem === target || join(stem, 'index') === target) return true;
  if (scanned.has(stem) || path.includes('node_modules')) return false;
  scanned.add(stem);
  const file = findModuleFile(path);
  return file !== undefined && EXTENSION.test(file) && leadsTo(target, file, readSource(file));
}

function leadsTo(target: string, file: string, source: string): boolean {
  return specifiersIn(source).some((specifier) => {
    if (specifier?.startsWith('.')) return reaches(target, join(dirname(file), specifier));
    // An alias or a computed name could lead anywhere.
    return specifier === undefined || !isPackage(specifier, file);
  });
}

function isPackage(specifier: string, from: string): boolean {
  const name = /^(?:@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0];
  if (Module.isBuiltin(specifier) || name === 'async-gui') return true;
  const folders = Module.createRequire(from).resolve.paths(specifier) ?? [];
  return name !== undefined && folders.some((folder) => existsSync(join(folder, name)));
}
