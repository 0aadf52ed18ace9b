// The worker's side of the live search.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Channel, TaskContext, Topic } from 'async-gui';

export interface Match {
  readonly path: string;
  readonly line: number;
  readonly text: string;
}

const LARGE = 5_000_000;

/** On a DedicatedWorker this lasts, so a folder is walked once and not at each keystroke. */
const listings = new Map<string, string[]>();

export async function listInto(folder: string, paths: Channel<[path: string, share: number]>): Promise<void> {
  const files =
    listings.get(folder) ??
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
  listings.set(folder, files);
  for (const [index, path] of files.entries()) await paths.put([path, (index + 1) / files.length]);
  paths.close();
}

export async function* search(
  this: TaskContext,
  query: string,
  paths: Channel<[path: string, share: number]>,
  skipped: Topic<string>,
  mayReadLarge: () => Promise<boolean>,
): AsyncGenerator<Match> {
  for await (const [path, share] of paths) {
    this.progress(share);
    const bytes = await read(path, mayReadLarge);
    if (!bytes || bytes.includes(0)) skipped.publish(path);
    if (!bytes?.includes(query) || bytes.includes(0)) continue;
    for (const [index, text] of bytes.toString().split('\n').entries()) {
      if (text.includes(query)) yield { path, line: index + 1, text: text.trim().slice(0, 200) };
    }
  }
}

async function read(path: string, mayReadLarge: () => Promise<boolean>): Promise<Buffer | undefined> {
  try {
    return statSync(path).size < LARGE || (await mayReadLarge()) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
