// The wording that all views share.
import { basename } from 'node:path';
import type { Group, Scan } from './scan.js';

export const COLUMNS = ['Copies', 'Size', 'Wasted'];

function wasted({ size, paths }: Group): number {
  return size * (paths.length - 1);
}

export function largestFirst({ groups }: Scan): Group[] {
  return groups.toSorted((a, b) => wasted(b) - wasted(a));
}

export function nameOf({ paths }: Group): string {
  return basename(paths[0]!);
}

export function cellsOf(group: Group): string[] {
  return [String(group.paths.length), formatSize(group.size), formatSize(wasted(group))];
}

export function formatSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGT'[power - 1]}B`;
}

export function describe({ state, done, total, unreadable, groups, error }: Scan): string {
  if (state === 'listing') return 'Listing files…';
  if (state === 'failed') return `Cannot scan this folder: ${error?.message}`;
  const heading = { hashing: 'Hashing', done: 'Done', cancelled: 'Cancelled' }[state];
  const found = `${groups.length} ${groups.length === 1 ? 'group' : 'groups'} of duplicates`;
  return `${heading}: ${done} of ${total} files, ${found}, ${unreadable} unreadable`;
}
