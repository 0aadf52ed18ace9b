import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

/** A file of the output: a copy of another, or made here. */
export type Content =
  | { readonly from: string }
  | { readonly data: string | Uint8Array; readonly mode?: number };

/** Files by their paths in the output. */
export type Files = Map<string, Content>;

/** True for the folder itself too. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** A path as the user would type it. */
export function shown(path: string): string {
  return isInside(path, process.cwd()) ? relative(process.cwd(), path) || '.' : path;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The files under a folder, as paths from it with slashes. Links are followed, but not in circles. */
export function listFiles(top: string, skips: (path: string) => boolean = () => false): string[] {
  const list = (prefix: string, above: string[]): string[] => {
    const folder = realpathSync(join(top, prefix));
    if (above.includes(folder)) return [];
    return readdirSync(folder)
      .toSorted()
      .flatMap((name) => {
        if (skips(prefix + name)) return [];
        if (isFolder(join(folder, name))) return list(`${prefix}${name}/`, [...above, folder]);
        return isFile(join(folder, name)) ? [prefix + name] : [];
      });
  };
  return list('', []);
}

export function addFolder(files: Files, to: string, from: string, skips?: (path: string) => boolean): void {
  for (const path of listFiles(from, skips)) files.set(`${to}/${path}`, { from: join(from, path) });
}
