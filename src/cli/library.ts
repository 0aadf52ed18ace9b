// The copy of the library that is running, and the project that it may be installed in.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const LIBRARY = fileURLToPath(new URL('../..', import.meta.url));

interface LibraryManifest {
  readonly version: string;
  readonly files: readonly string[];
  readonly devDependencies: Readonly<Record<string, string>>;
}

export function readLibraryManifest(): LibraryManifest {
  return JSON.parse(readFileSync(join(LIBRARY, 'package.json'), 'utf8')) as LibraryManifest;
}

const LOCKFILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun' };

/** The package manager of a project that does not use npm. npm must not touch its node_modules. */
export function otherManagerOf(project: string): string | undefined {
  return Object.entries(LOCKFILES).find(([lockfile]) => existsSync(join(project, lockfile)))?.[1];
}
