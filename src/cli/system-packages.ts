import { spawnSync, type StdioOptions } from 'node:child_process';
import { SetupError } from './failure.js';
import { findManager, isOnPath, type ManagerName, MANAGERS } from './package-managers.js';

// For the repository's tests.
export { findManager };

/** What a toolkit needs from each package manager. */
export type SystemNeeds = Readonly<Record<ManagerName, Needs>>;

export interface Needs {
  /** Empty if the manager does not have the toolkit. */
  readonly packages: readonly string[];
  /** What the user has to do after installing them, or in their place. */
  readonly note?: string;
}

/** Progress goes to stderr, which leaves stdout to results. */
const TO_STDERR: StdioOptions = ['ignore', 2, 2];

function succeeds([command = '', ...args]: string[], stdio: StdioOptions = 'ignore'): boolean {
  return spawnSync(command, args, { stdio }).status === 0;
}

function missingPackages(manager: ManagerName, names: readonly string[]): string[] {
  return names.filter((name) => !MANAGERS[manager].has(name));
}

function installCommand(manager: ManagerName, names: readonly string[]): string {
  return [MANAGERS[manager].install, ...names].join(' ');
}

/** How to get what is not known to be on this system. Empty if all of it is there. */
export function installAdvice(system: SystemNeeds): string {
  const manager = findManager();
  if (!manager)
    return `It needs your system's equivalents of these Debian packages: ${system.apt.packages.join(' ')}`;
  const { packages, note } = system[manager];
  const missing = missingPackages(manager, packages);
  return [
    manager === 'brew' && !isOnPath('brew') && 'Install Homebrew first: https://brew.sh',
    missing.length > 0 && `It needs these system packages: ${installCommand(manager, missing)}`,
    note,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Installs the Debian packages that are missing, if that needs no password. Otherwise it throws, giving the command. */
export function installSystemPackages(names: readonly string[]): void {
  if (findManager() !== 'apt')
    return console.error(
      `This system does not use apt. Install its equivalents of these Debian packages: ${names.join(' ')}`,
    );
  const missing = missingPackages('apt', names);
  if (missing.length === 0) return;

  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  if (succeeds([...asRoot, 'true'])) {
    console.error(`Installing system packages with apt-get: ${missing.join(' ')}`);
    const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
    succeeds([...apt, 'update'], TO_STDERR);
    if (succeeds([...apt, 'install', '-y', '--no-install-recommends', ...missing], TO_STDERR)) return;
  }
  throw new SetupError(
    `System packages are missing. To install them, run:\n  ${installCommand('apt', missing)}`,
  );
}
