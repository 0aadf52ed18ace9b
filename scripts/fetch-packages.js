// Tools that only some tests need go in the cache. As devDependencies, every install from git would download them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './setup.js';

/**
 * Gives a folder in the cache, which `install` fills the first time.
 * @param {string} key
 * @param {(prefix: string) => void} install
 */
export async function inCache(key, install) {
  /** @type {typeof import('../src/cli/cache.js')} */
  const { cached } = await import(pathToFileURL(join(root, 'dist/cli/cache.js')).href);
  return cached(key, async (scratch) => {
    const prefix = join(scratch, 'packages');
    install(prefix);
    return prefix;
  });
}

/**
 * Gives a node_modules folder that holds these packages.
 * @param {string[]} packages Each as name@version.
 */
export async function fetchPackages(...packages) {
  const folder = await inCache(packages.join('+').replaceAll('/', '-'), (prefix) => {
    console.error(`Fetching ${packages.join(' and ')} with npm`);
    const flags = ['--prefix', prefix, '--ignore-scripts', '--no-audit', '--no-fund'];
    execFileSync('npm', ['install', ...flags, ...packages], { stdio: ['ignore', 2, 2] });
  });
  return join(folder, 'node_modules');
}
