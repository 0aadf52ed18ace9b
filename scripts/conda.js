// Programs from conda-forge, for the tests.
import { execFileSync, spawnSync } from 'node:child_process';
import { inCache } from './fetch-packages.js';

export const hasMicromamba = () => spawnSync('micromamba', ['--version']).status === 0;

/**
 * Gives the folder in which a package is installed.
 * @param {string} name
 * @param {string} version
 * @param {string} [platform] Such as win-64. Default: this machine's.
 */
export function fetchFromConda(name, version, platform) {
  return inCache([name, version, platform].filter(Boolean).join('-'), (prefix) => {
    console.error(`Fetching ${name} ${version} ${platform ? `for ${platform} ` : ''}with micromamba`);
    const flags = ['--quiet', '--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
    if (platform) flags.push('--platform', platform);
    execFileSync('micromamba', ['create', ...flags, `${name}=${version}`], { stdio: ['ignore', 2, 2] });
  });
}
