// The tutorial's program, as a reader has it at the end of each section.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

const LISTING = /^```ts\n\/\/ (src\/[\w.]+)(, above its last line)?\n([^]*?)^```/gm;
const text = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');

/** The files by their paths, for each section that has a listing, by its heading. */
export const stages = new Map();

const files = {};
for (const section of text.split(/^## /m)) {
  const listings = [...section.matchAll(LISTING)];
  if (listings.length !== section.split('```ts\n').length - 1)
    throw new Error(`A listing of the tutorial names no file:\n${section}`);
  for (const [, path, isAddition, source] of listings)
    files[path] = isAddition ? files[path].replace(/.*\n$/, (last) => source + last) : source;
  if (listings.length > 0) stages.set(section.split('\n')[0], { ...files });
}
