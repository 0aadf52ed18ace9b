// What the text of the program's files shows, without running them.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const IMPORT =
  /\b(?:from|import)\s*['"]([^'"\n]+)['"]|\b(?:import|require)\s*\(\s*(?:['"]([^'"\n]+)['"]\s*[,)])?/g;
export const EXTENSION: RegExp = /\.[cm]?[jt]sx?$/;

/** The text of a file, by its path or URL. Empty if it cannot be read. */
export function readSource(file: string): string {
  try {
    return readFileSync(file.startsWith('file:') ? fileURLToPath(file) : file, 'utf8');
  } catch {
    return '';
  }
}

/** What each import or require names, or `undefined` where that is computed. */
export function specifiersIn(source: string): (string | undefined)[] {
  return [...source.matchAll(IMPORT)].map(([, declared, specifier = declared]) => specifier);
}

/** The file that an import of this path may mean, given that compilers change and add extensions. */
export function findModuleFile(path: string): string | undefined {
  const stem = path.replace(EXTENSION, '');
  const candidates = [stem, join(stem, 'index')].flatMap((base) =>
    ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'tsx'].map((extension) => `${base}.${extension}`),
  );
  return [path, ...candidates].find((name) => existsSync(name) && statSync(name).isFile());
}

/** The files that this text imports, directly or not, outside node_modules. */
export function importedFiles(file: string, source: string, found: Set<string> = new Set()): Set<string> {
  for (const specifier of specifiersIn(source)) {
    const imported = specifier && resolve(specifier, file);
    if (!imported || found.has(imported) || imported.includes('node_modules')) continue;
    found.add(imported);
    if (EXTENSION.test(imported)) importedFiles(imported, readSource(imported), found);
  }
  return found;
}

function resolve(specifier: string, from: string): string | undefined {
  try {
    if (specifier.startsWith('.')) return findModuleFile(join(dirname(from), specifier));
    const resolved = createRequire(from).resolve(specifier);
    return isAbsolute(resolved) ? resolved : undefined;
  } catch {
    return undefined; // an alias that only a compiler knows, or words that only look like an import
  }
}

/** A name, for use in a pattern. */
export function escapeName(name: string): string {
  return name.replace(/\W/g, (character) => (character > '\x7f' ? character : `\\${character}`));
}
