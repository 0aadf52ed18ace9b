// Makes the build record what runs. The record is one file, with a byte for each probe, and every thread and process
// writes to it at once. V8's own coverage is written when a process exits, so it would miss all that are killed, as
// worker processes are. It would also miss the copies of the library that tests bundle or pack.
import { readSources } from './probes.js';

/**
 * The code that defines `__reach` in each thread. It does nothing where the record is out of reach, as in a chroot.
 * @param {string} record
 */
const recorder = (record) => `
if (!globalThis.__reach) try {
  const { openSync, readFileSync, writeSync } = process.getBuiltinModule('node:fs');
  const file = openSync(${JSON.stringify(record)}, 'r+');
  const reached = readFileSync(file);
  const value = (id) => {
    if (reached[id] !== 0) return;
    reached[id] = 1;
    try { writeSync(file, reached, id, 1, id); } catch { reached[id] = 0; }
  };
  Object.defineProperty(globalThis, '__reach', { value });
} catch {}`;

/**
 * The text that goes before a probe's code, and the text that goes after it.
 * @param {import('./probes.js').Probe} probe
 * @returns {[string, string]}
 */
function wrapperOf({ id, kind }) {
  const call = `globalThis.__reach?.(${id})`;
  if (kind === 'expression') return [`(${call}, `, ')'];
  return kind === 'body' ? [`{ ${call}; `, ' }'] : [`${call}; `, ''];
}

/** @param {import('./probes.js').SourceFile} file */
function withProbes({ source, probes }) {
  const characters = source.split('');
  // Inner probes go first, so that those around them wrap their text too.
  for (const probe of probes.toReversed()) {
    const [before, after] = wrapperOf(probe);
    characters[probe.start] = before + characters[probe.start];
    characters[probe.end - 1] += after;
  }
  return characters.join('');
}

/**
 * @param {string} record The path of the record.
 * @returns {import('rolldown').Plugin}
 */
export function recordCoverage(record) {
  const sources = new Map(readSources().map((file) => [file.path, file]));
  return {
    name: 'record-coverage',
    intro: recorder(record),
    load(path) {
      const file = sources.get(path);
      return file && withProbes(file);
    },
  };
}
