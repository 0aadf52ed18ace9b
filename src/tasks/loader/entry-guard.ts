// Loading the entry file in a worker would run the whole program a second time. Every load passes through here.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeEachLoad, refuseImport } from '../../platform/module-loader.js';
import { TaskImportError } from '../common/errors.js';
import type { Program } from '../common/program.js';

/** Makes each load of the entry file in this worker fail. `onLoad` gets the path of every other file. */
export function guardLoads({ entry }: Program, onLoad: (path: string) => void): void {
  const seesImports = beforeEachLoad((url) => {
    if (!url.startsWith('file:')) return;
    const path = fileURLToPath(url);
    refuseEntry(path, entry);
    onLoad(path);
  });
  if (entry && !seesImports) refuseImport(pathToFileURL(entry).href, refusalOf(entry));
}

/** For a loader that is not Node's, and for `guardLoads`. */
export function refuseEntry(path: string, entry: string | undefined): void {
  if (path === entry) throw new TaskImportError(refusalOf(entry));
}

function refusalOf(entry: string): string {
  return (
    `A worker may not load ${entry}: it is the program's entry file, and would run again. ` +
    'Move what the task needs from it to a module of its own.'
  );
}
