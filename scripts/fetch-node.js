// Other versions of Node, for the tests and the benchmarks.
import { join } from 'node:path';
import { fetchFromConda, hasMicromamba } from './conda.js';
import { fetchPackages } from './fetch-packages.js';

export const NODE_VERSIONS = { 22: '22.22.3', 24: '24.16.0', 26: '26.10.0' };

/**
 * Gives the path of that version's executable: conda-forge's build if micromamba is installed, and npm's copy if not.
 * @param {string} version
 */
export async function fetchNode(version) {
  if (!hasMicromamba()) {
    const name = `node-${process.platform}-${process.arch}`;
    return join(await fetchPackages(`${name}@${version}`), name, 'bin/node');
  }
  return join(await fetchFromConda('nodejs', version), 'bin/node');
}
