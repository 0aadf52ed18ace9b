// Turns the record of a run into the lines that were not reached.
import { relative } from 'node:path';
import { root } from '../setup.js';

/** @param {string} source @param {number} offset */
const lineAt = (source, offset) => source.slice(0, offset).split('\n').length;

/** @param {number} reached @param {number} all */
const share = (reached, all) => `${reached} of ${all} lines (${((100 * reached) / all).toFixed(1)}%)`;

/**
 * A line counts if a probe starts on it, and it is missed if any of those did not run.
 * @param {import('./probes.js').SourceFile} file
 * @param {Uint8Array} record
 */
function linesOf({ source, probes }, record) {
  const all = new Set();
  /** @type {Set<number>} */
  const missed = new Set();
  for (const { id, start } of probes) {
    const line = lineAt(source, start);
    all.add(line);
    if (!record[id]) missed.add(line);
  }
  return { count: all.size, missed: [...missed].toSorted((a, b) => a - b) };
}

/**
 * Prints each missed line under the name of its file, and then the total.
 * @param {import('./probes.js').SourceFile[]} sources
 * @param {Uint8Array} record
 */
export function printReport(sources, record) {
  const total = { count: 0, missed: 0 };
  for (const file of sources) {
    const { count, missed } = linesOf(file, record);
    total.count += count;
    total.missed += missed.length;
    if (missed.length === 0) continue;
    const name = relative(root, file.path);
    const lines = file.source.split('\n');
    console.log(`\n${name} has ${share(count - missed.length, count)} reached. These are not:`);
    for (const line of missed) console.log(`  ${name}:${line}  ${lines[line - 1]?.trim()}`);
  }
  console.log(`\nThe tests reach ${share(total.count - total.missed, total.count)}.`);
}
