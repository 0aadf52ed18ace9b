import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export type ManagerName = 'apt' | 'dnf' | 'pacman' | 'brew' | 'winget';

interface Manager {
  /** The command that the packages' names are added to. */
  readonly install: string;
  /** Whether a package is known to be installed. */
  has(name: string): boolean;
}

function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

export const MANAGERS: Readonly<Record<ManagerName, Manager>> = {
  apt: {
    install: 'sudo apt-get install',
    // dpkg-query succeeds for a package that was removed, too.
    has: (name) =>
      /^installed$/m.test(
        spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}\n', name], { encoding: 'utf8' }).stdout,
      ),
  },
  dnf: { install: 'sudo dnf install', has: (name) => succeeds('rpm', '-q', '--whatprovides', name) },
  pacman: { install: 'sudo pacman -S --needed', has: (name) => succeeds('pacman', '-T', name) },
  brew: { install: 'brew install', has: (name) => succeeds('brew', 'list', '--versions', name) },
  // `winget list` goes to the network, and may stop to ask for consent.
  winget: { install: 'winget install --exact --id', has: () => false },
};

/** Homebrew is left out: on Linux its libraries are not where the system's Node looks for them. */
const ON_LINUX = [
  { name: 'apt', programs: ['apt-get', 'dpkg-query'], systems: ['debian', 'ubuntu'] },
  { name: 'dnf', programs: ['dnf'], systems: ['fedora', 'rhel', 'centos'] },
  { name: 'pacman', programs: ['pacman'], systems: ['arch'] },
] as const;

export function isOnPath(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

function readOsRelease(): string {
  const file = ['/etc/os-release', '/usr/lib/os-release'].find((path) => existsSync(path));
  return file ? readFileSync(file, 'utf8') : '';
}

/** The system's own package manager. A Linux may have those of others too, to build their packages with. */
export function findManager(osRelease: string = readOsRelease()): ManagerName | undefined {
  if (process.platform === 'win32') return 'winget';
  if (process.platform === 'darwin') return 'brew';
  const ids = [...osRelease.matchAll(/^ID(?:_LIKE)?=(.*)/gm)].flatMap(([, value]) => value!.split(/["'\s]/));
  const present = ON_LINUX.filter(({ programs }) => programs.every(isOnPath));
  return (present.find(({ systems }) => systems.some((id) => ids.includes(id))) ?? present[0])?.name;
}
