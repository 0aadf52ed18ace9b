// Which files a path in a module's code stands for.
import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { compiledName, MODULE } from './compile.js';
import { isFolder, isInside, listFiles } from './files.js';
import { isPackedFolder } from './output.js';
import type { Resolve } from './resolver.js';
import { type Reference, UNKNOWN } from './syntax.js';

const NEVER_FOUND = /(?:^|\/)(?:\.[^/]*|node_modules|__pycache__)$/;

/** The files under a folder, without dot files, installed packages and earlier output. */
export function filesIn(folder: string): string[] {
  const skips = (path: string): boolean =>
    NEVER_FOUND.test(path) ||
    isPackedFolder(join(folder, path)) ||
    existsSync(join(folder, path, 'pyvenv.cfg'));
  return listFiles(folder, skips).map((path) => join(folder, path));
}

/** What a path may stand for, parts of which may be unknown. */
export async function filesMeantBy(
  path: string,
  file: string,
  kind: Reference['kind'],
  resolver: Resolve,
): Promise<string[]> {
  if (!path.includes(UNKNOWN)) {
    const module = (MODULE.test(path) || kind !== 'path') && (await resolver(path, file, kind));
    return module ? [module] : [path].filter((one) => existsSync(one));
  }
  const folder = dirname(`${path.split(UNKNOWN)[0]}_`);
  if (!isFolder(folder)) return [];
  if (kind === 'path' && !isInside(file, folder)) return [folder];
  // With nothing known of the name, it could be any file of the project.
  if (path === join(folder, UNKNOWN) && isInside(file, folder)) return [];
  const parts = compiledName(path)
    .split(UNKNOWN)
    .map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const pattern = new RegExp(`^${parts.join(`[^\\${sep}]*`)}(?:\\.js)?$`);
  return filesIn(folder).filter((one) => pattern.test(compiledName(one)));
}
