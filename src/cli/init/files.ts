// The files of a new project, and how they get into a folder without harm to what is there.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { SetupError } from '../failure.js';
import { LIBRARY } from '../library.js';

export interface ProjectFile {
  /** From the project's folder, with forward slashes. */
  readonly path: string;
  readonly content: string | Buffer;
  /** Whether a file of the user's will do in its place. */
  readonly isOptional?: boolean;
}

export function templateFiles(name: string, toolkit: string): ProjectFile[] {
  const read = (path: string): string => readFileSync(join(LIBRARY, 'templates', path), 'utf8');
  const readme = read('README.md').replace('{{name}}', name).replace('{{toolkit}}', toolkit);
  return [
    { path: 'src/window.ts', content: read(toolkit === 'tk' ? 'src/window.ts' : `src/window.${toolkit}.ts`) },
    ...['src/main.ts', 'src/app.ts', 'src/work.ts', 'src/app.test.ts', 'src/window.test.ts'].map((path) => ({
      path,
      content: read(path),
    })),
    { path: 'tsconfig.json', content: read('tsconfig.json'), isOptional: true },
    { path: 'README.md', content: readme, isOptional: true },
    // npm leaves a file with the real name out of a package.
    { path: '.gitignore', content: read('gitignore'), isOptional: true },
  ];
}

/** It need not exist yet. */
export function checkIsFolder(path: string): void {
  if (existsSync(path) && !statSync(path).isDirectory())
    throw new SetupError(`${path} is a file, and the project needs a folder there.`);
}

/** Whether a package.json in `folder` would decide the module type of any code but the files in `except`. */
export function hasCode(folder: string, except: readonly string[]): boolean {
  if (!existsSync(folder)) return false;
  return readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return /\.[jt]sx?$/.test(entry.name) && !except.includes(path);
    const isApart = /^\.|^node_modules$/.test(entry.name) || existsSync(join(path, 'package.json'));
    return !isApart && hasCode(path, except);
  });
}

/** `same` is a file that an earlier run has written. A link is the user's, even one that leads nowhere. */
function stateOf(folder: string, { path, content }: ProjectFile): 'absent' | 'same' | 'taken' {
  const file = join(folder, path);
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return 'absent';
  return stats.isFile() && readFileSync(file).equals(Buffer.from(content)) ? 'same' : 'taken';
}

/** Writes the files that are absent, or none if one that the program needs is taken. Gives lines that say what it did. */
export function writeNewFiles(folder: string, files: readonly ProjectFile[]): string[] {
  for (const parent of new Set(files.map(({ path }) => dirname(join(folder, path))))) checkIsFolder(parent);
  const states = files.map((file) => stateOf(folder, file));
  const taken = files.filter((_, index) => states[index] === 'taken');
  const clashes = taken.filter(({ isOptional }) => !isOptional).map(({ path }) => path);
  if (clashes.length > 0)
    throw new SetupError(
      `${folder} already has ${clashes.join(', ')}. init never overwrites a file, so it has written nothing. Name a new folder, or move what is in the way.`,
    );
  const absent = files.filter((_, index) => states[index] === 'absent');
  for (const { path } of absent) mkdirSync(dirname(join(folder, path)), { recursive: true });
  for (const { path, content } of absent) writeFileSync(join(folder, path), content, { flag: 'wx' });
  return [...absent.map(({ path }) => `Wrote ${path}`), ...taken.map(({ path }) => `Kept your ${path}`)];
}
