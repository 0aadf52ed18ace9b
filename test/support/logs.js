// Wine loses concurrent appends to one file, so each worker that tests count runs in writes a log of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The lines of all the files named log-* in a folder. */
export function readLogs(folder) {
  return readdirSync(folder)
    .filter((name) => name.startsWith('log-'))
    .flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1));
}
