// The slow work. These are ordinary functions; tasks run them in threads.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { TaskContext } from 'async-gui';

/** A path as its bytes, one to a character, so that a name that is not valid UTF-8 can still be opened. */
export type RawPath = string;

export function toDisplay(path: RawPath): string {
  return Buffer.from(path, 'latin1').toString();
}

function toBytes(folder: string, path: RawPath): Buffer {
  return Buffer.from(join(Buffer.from(folder).toString('latin1'), path), 'latin1');
}

/** The regular files under a folder, relative to it. Links are not followed. */
export function listFiles(this: TaskContext, folder: string): { files: RawPath[]; unreadable: number } {
  const files: RawPath[] = [];
  const folders: RawPath[] = [''];
  let unreadable = 0;
  for (const path of folders) {
    this.throwIfCancelled();
    try {
      for (const entry of readdirSync(toBytes(folder, path), { withFileTypes: true, encoding: 'buffer' })) {
        const child = join(path, entry.name.toString('latin1'));
        if (entry.isDirectory()) folders.push(child);
        else if (entry.isFile()) files.push(child);
      }
    } catch (error) {
      if (path === '') throw error;
      unreadable++;
    }
  }
  return { files, unreadable };
}

export interface Hashed {
  readonly path: RawPath;
  readonly hash: string;
  readonly size: number;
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
  } finally {
    closeSync(fd);
  }
  return { path, hash: hash.digest('hex'), size };
}
