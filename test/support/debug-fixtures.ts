// The programs in test/fixtures/debug, and the lines of theirs that get warnings.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const folder = join(import.meta.dirname, '../fixtures/debug');

/** Their texts, by file name. */
export const fixtures = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
);

/** The lines that should get a warning, such as `mistakes.js:3`. */
export function markedLines(file, mark = /\/\/ WARNS/) {
  const lines = fixtures[file].split('\n');
  return lines.flatMap((line, index) => (mark.test(line) ? `${file}:${index + 1}` : [])).sort();
}

/** The line that each of the library's warnings names, or else the whole warning. */
export function warnedLines(stderr) {
  const warnings = stderr.split('\n').filter((line) => line.includes('AsyncGuiWarning'));
  return warnings.map((warning) => /([\w.]+:\d+):\d+ /.exec(warning)?.[1] ?? warning).sort();
}

/** For a run of both.spec.js. A runner may end its workers without an exit, and so without the later warnings. */
export function expectRunnerToWarn({ code, stderr }, missed = []) {
  const later = markedLines('mistakes.js', /WARNS LATER/);
  const early = warnedLines(stderr).filter((line) => !later.includes(line));
  expect([code, [...early, ...missed].sort()]).toEqual([0, markedLines('mistakes.js', /\/\/ WARNS$/)]);
}
