// The duplicate-file finder's own logic, and the same program written for Piscina.
import { createHash } from 'node:crypto';
import { openWarm } from './pool-workloads.js';
import { watched } from './watch.js';

const PROGRAMS = {
  async 'async-gui'(compiled) {
    const { findDuplicates } = await import(`${compiled}/scan.js`);
    const { engine } = await openWarm('async-gui');
    return engine.async(findDuplicates);
  },

  async piscina(compiled) {
    const { toDisplay } = await import(`${compiled}/work.js`);
    const { pool } = await openWarm('piscina', { file: `${compiled}/piscina-worker.js` });
    return async (folder, view) => {
      const { files, unreadable } = await pool.run(folder, { name: 'list' });
      const scan = { state: 'hashing', total: files.length, done: 0, unreadable, groups: [] };
      const byHash = new Map();
      const add = ({ path, hash, size }) => {
        const group = byHash.get(hash) ?? { hash, size, paths: [] };
        byHash.set(hash, group);
        group.paths.push(toDisplay(path));
        if (group.paths.length === 2) scan.groups.push(group);
        if (group.paths.length >= 2) view.showGroup(group);
      };
      const hashOne = async (file) => {
        await pool.run({ folder, file }, { name: 'hash' }).then(add, () => scan.unreadable++);
        scan.done++;
        view.showProgress(scan);
      };
      await Promise.all(files.map(hashOne));
      return { ...scan, state: 'done' };
    };
  },
};

/** Piscina calls a function with one argument and no `this`. */
export const PISCINA_WORKER = `import { hashFile, listFiles } from './work.js';
export * from ${JSON.stringify(new URL('work.js', import.meta.url))};
const context = { throwIfCancelled() {} };
export const list = (folder) => listFiles.call(context, folder);
export const hash = ({ folder, file }) => hashFile.call(context, folder, file);`;

/** `compiled` is the URL of a folder with the demo as JavaScript. The view words each change, and draws nothing. */
export async function demo(contender, { compiled, folder }) {
  const { cellsOf, describe } = await import(`${compiled}/text.js`);
  const scanFolder = await PROGRAMS[contender](compiled);
  const view = { reset() {}, showGroup: cellsOf, showProgress: describe };
  await scanFolder(import.meta.dirname, view); // loads the work in the workers
  const { result, ms, stall } = await watched(() => scanFolder(folder, view));
  if (result.state !== 'done' || result.done < 10_000)
    throw new Error(
      `${folder} gave "${describe(result)}". Set BENCH_FOLDER to one with 10,000 files or more.`,
    );
  const groups = result.groups.map(({ paths }) => paths.toSorted().join('\0')).toSorted();
  return {
    ms,
    stall,
    files: result.done,
    same: createHash('sha256').update(groups.join('\n')).digest('hex'),
  };
}
