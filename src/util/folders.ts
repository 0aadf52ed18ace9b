import { dirname } from 'node:path';

/** The folder and each folder above it, nearest first. */
export function upFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...upFrom(parent)];
}
