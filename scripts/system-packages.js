import { spawnSync } from 'node:child_process';

export const TK = ['tk8.6'];
export const WINDOW_TESTS = ['xvfb', 'xauth', 'xdotool', 'fonts-dejavu-core'];

/** @param {string[]} words @param {import('node:child_process').StdioOptions} stdio */
function succeeds([command = '', ...args], stdio = 'ignore') {
  return spawnSync(command, args, { stdio }).status === 0;
}

/** @param {string} name */
function isInstalled(name) {
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}', name], { encoding: 'utf8' });
  return stdout?.startsWith('installed') ?? false;
}

/**
 * Installs the Debian packages that are missing, if that needs no password. Otherwise it prints the command.
 * @param {string[]} names
 * @param {string} consequence What happens without them.
 */
export function installSystemPackages(names, consequence) {
  if (!succeeds(['apt-get', '--version'])) {
    console.error(
      `There is no apt here. Install your system's form of: ${names.join(' ')}\nWithout that: ${consequence}`,
    );
    return;
  }
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;

  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  if (succeeds([...asRoot, 'true'])) {
    console.error(`Installing system packages with apt-get: ${missing.join(' ')}`);
    const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
    succeeds([...apt, 'update'], ['ignore', 2, 2]);
    if (succeeds([...apt, 'install', '-y', '--no-install-recommends', ...missing], ['ignore', 2, 2])) return;
  }
  console.error(
    `System packages are missing. ${consequence} To install them, run:\n  sudo apt-get install ${missing.join(' ')}`,
  );
}
