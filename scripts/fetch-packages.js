// Tools that only some tests need go in the cache. As devDependencies, every install from git would download them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './setup.js';

/**
 * Gives a node_modules folder that holds these packages.
 * @param {string[]} packages Each as name@version.
 */
export async function fetchPackages(...packages) {
  /** @type {typeof import('../src/cli/cache.js')} */
  const { cached } = await import(pathToFileURL(join(root, 'dist/cli/cache.js')).href);
  const folder = await cached(packages.join('+').replaceAll('/', '-'), async (scratch) => {
    console.error(`Fetching ${packages.join(' and ')} with npm`);
    const prefix = join(scratch, 'packages');
    const flags = ['--prefix', prefix, '--ignore-scripts', '--no-audit', '--no-fund'];
    execFileSync('npm', ['install', ...flags, ...packages], { stdio: ['ignore', 2, 2] });
    return prefix;
  });
  return join(folder, 'node_modules');
}
