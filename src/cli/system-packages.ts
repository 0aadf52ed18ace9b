import { spawnSync, type StdioOptions } from 'node:child_process';
import { SetupError } from './failure.js';

/** Progress goes to stderr, which leaves stdout to results. */
const TO_STDERR: StdioOptions = ['ignore', 2, 2];

function succeeds([command = '', ...args]: string[], stdio: StdioOptions = 'ignore'): boolean {
  return spawnSync(command, args, { stdio }).status === 0;
}

/** Which of these Debian packages are not installed, or nothing if this system does not use them. */
export function missingPackages(names: readonly string[]): string[] | undefined {
  if (!succeeds(['apt-get', '--version'])) return undefined;
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f=${Package} ${db:Status-Status}\n', ...names], {
    encoding: 'utf8',
  });
  const lines = stdout?.split('\n') ?? [];
  return names.filter((name) => !lines.includes(`${name} installed`));
}

export function installCommand(names: readonly string[]): string {
  return `sudo apt-get install ${names.join(' ')}`;
}

/** Installs the packages that are missing, if that needs no password. Otherwise it throws, giving the command. */
export function installSystemPackages(names: readonly string[]): void {
  const missing = missingPackages(names);
  if (!missing)
    return console.error(`There is no apt here. This needs your system's form of: ${names.join(' ')}`);
  if (missing.length === 0) return;

  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  if (succeeds([...asRoot, 'true'])) {
    console.error(`Installing system packages with apt-get: ${missing.join(' ')}`);
    const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
    succeeds([...apt, 'update'], TO_STDERR);
    if (succeeds([...apt, 'install', '-y', '--no-install-recommends', ...missing], TO_STDERR)) return;
  }
  throw new SetupError(`System packages are missing. To install them, run:\n  ${installCommand(missing)}`);
}
