// Other versions of Node, for the tests and the benchmarks.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fetchPackages, inCache } from './fetch-packages.js';

export const NODE_VERSIONS = { 22: '22.22.3', 24: '24.16.0', 26: '26.10.0' };

/**
 * Gives the path of that version's executable: conda-forge's build if micromamba is installed, and npm's copy if not.
 * @param {string} version
 */
export async function fetchNode(version) {
  if (spawnSync('micromamba', ['--version']).status !== 0) {
    const name = `node-${process.platform}-${process.arch}`;
    return join(await fetchPackages(`${name}@${version}`), name, 'bin/node');
  }
  const folder = await inCache(`nodejs-${version}`, (prefix) => {
    console.error(`Fetching Node ${version} with micromamba`);
    const flags = ['--quiet', '--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
    execFileSync('micromamba', ['create', ...flags, `nodejs=${version}`], { stdio: ['ignore', 2, 2] });
  });
  return join(folder, 'bin/node');
}
