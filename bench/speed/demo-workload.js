// The duplicate-file finder's own logic, and the same program written for Piscina. Both list the files and compare
// their sizes with one function, hash the rest with another, and keep their counts in a Scan.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openWarm } from './pool-workloads.js';
import { watched } from './watch.js';

const PROGRAMS = {
  async 'async-gui'(compiled) {
    const { findDuplicates } = await import(`${compiled}/scan.js`);
    const { engine } = await openWarm('async-gui');
    return engine.async(findDuplicates);
  },

  async piscina(compiled) {
    const { pool } = await openWarm('piscina', { file: `${compiled}/piscina-worker.js` });
    return async (scan, view) => {
      const { folder } = scan;
      const listing = await pool.run(folder, { name: 'list' });
      scan.startHashing(listing);
      const add = (file) => {
        const group = scan.add(file);
        if (group) view.showGroup(group);
      };
      const hashOne = async (file) => {
        await pool.run({ folder, file }, { name: 'hash' }).then(add, () => scan.skip());
        view.showProgress(scan);
      };
      await Promise.all(listing.candidates.map(hashOne));
      return Object.assign(scan, { state: 'done' });
    };
  },
};

/** Piscina calls a function with one argument and no `this`. */
export const PISCINA_WORKER = `import { hashFile, listFiles } from './work.js';
export * from ${JSON.stringify(new URL('work.js', import.meta.url))};
const context = { throwIfCancelled() {}, progress() {} };
export const list = (folder) => listFiles.call(context, folder);
export const hash = ({ folder, file }) => hashFile.call(context, folder, file);`;

/** A scan of it loads the work in the workers. Files of different sizes would never be hashed. */
function warmUpFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'async-gui-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  for (let index = 0; index < 10; index++) writeFileSync(join(folder, String(index)), String(index % 5));
  return folder;
}

/** `compiled` is the URL of a folder with the demo as JavaScript. The view words each change, and draws nothing. */
export async function demo(contender, { compiled, folder }) {
  const { cellsOf, describe } = await import(`${compiled}/text.js`);
  const { Scan } = await import(`${compiled}/scan.js`);
  const scanFolder = await PROGRAMS[contender](compiled);
  const view = { showGroup: cellsOf, showProgress: describe };
  await scanFolder(new Scan(warmUpFolder()), view);
  const { result, ms, stall } = await watched(() => scanFolder(new Scan(folder), view));
  if (result.state !== 'done' || result.done < 10_000)
    throw new Error(
      `${folder} gave "${describe(result)}". Set BENCH_FOLDER to one with 10,000 files or more.`,
    );
  const groups = result.groups.map(({ paths }) => paths.toSorted().join('\0')).toSorted();
  return {
    ms,
    stall,
    files: result.done,
    same: createHash('sha256')
      .update([describe(result), ...groups].join('\n'))
      .digest('hex'),
  };
}
