// The slow work. These are ordinary functions; tasks run them in threads.
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, lstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import type { TaskContext } from 'async-gui';

/** A path as its bytes, one to a character, so that a name that is not valid UTF-8 can still be opened. */
export type RawPath = string;

export function toDisplay(path: RawPath): string {
  return Buffer.from(path, 'latin1').toString();
}

function toBytes(folder: string, path: RawPath): Buffer {
  return Buffer.concat([Buffer.from(folder + sep), Buffer.from(path, 'latin1')]);
}

export interface Listing {
  /** How many files there are. */
  readonly total: number;
  /** Those whose size another has too. Only they can be duplicates. */
  readonly candidates: RawPath[];
  readonly unreadable: number;
}

/** Looks at the regular files under a folder, and gives paths relative to it. Symbolic links are not followed. */
export function listFiles(this: TaskContext, folder: string): Listing {
  const bySize = new Map<number, RawPath[]>();
  const folders: RawPath[] = [''];
  let [total, unreadable] = [0, 0];
  const addFile = (path: RawPath): void => {
    this.progress(++total);
    try {
      const { size } = lstatSync(toBytes(folder, path));
      if (!bySize.get(size)?.push(path)) bySize.set(size, [path]);
    } catch {
      unreadable++;
    }
  };
  for (const path of folders) {
    this.throwIfCancelled();
    try {
      for (const entry of readdirSync(toBytes(folder, path), { withFileTypes: true, encoding: 'buffer' })) {
        const child = (path && path + sep) + entry.name.toString('latin1');
        if (entry.isDirectory()) folders.push(child);
        else if (entry.isFile()) addFile(child);
      }
    } catch (error) {
      if (path === '') throw error;
      unreadable++;
    }
  }
  return { total, candidates: [...bySize.values()].filter((paths) => paths.length > 1).flat(), unreadable };
}

export interface Hashed {
  readonly path: RawPath;
  readonly hash: string;
  readonly size: number;
  /** For a file with hard links: what all of its names have in common. */
  readonly inode: string | undefined;
}

const chunk = Buffer.alloc(1 << 20);

export function hashFile(this: TaskContext, folder: string, path: RawPath): Hashed {
  const hash = createHash('sha256');
  const fd = openSync(toBytes(folder, path), 'r');
  let size = 0;
  try {
    for (let length; (length = readSync(fd, chunk)) > 0; size += length) {
      this.throwIfCancelled();
      hash.update(chunk.subarray(0, length));
    }
    const { nlink, dev, ino } = fstatSync(fd, { bigint: true });
    return { path, hash: hash.digest('hex'), size, inode: nlink > 1 ? `${dev}:${ino}` : undefined };
  } finally {
    closeSync(fd);
  }
}
