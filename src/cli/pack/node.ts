// The Node that comes along is the version that packs, which the program's addons were built for.
import { execFile } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { SetupError } from '../failure.js';
import { librariesOf } from './binaries.js';
import { type Files, isFile } from './files.js';
import type { Options, Target } from './options.js';
import { fetchPackage } from './tools.js';

export const RUNTIME = 'resources/runtime';

const LICENCES = [
  'LICENSE',
  '../LICENSE',
  ...['doc/nodejs', 'doc/node', 'licenses/nodejs'].map((folder) => `../share/${folder}/LICENSE`),
];

/** The builds of Linux distributions, conda and Homebrew need libraries that other machines lack. */
function isSelfContained(): boolean {
  return !Object.entries(process.config.variables).some(
    ([name, value]) => name.startsWith('node_shared') && String(value) === 'true',
  );
}

function fetchNode({ platform, arch }: Target): Promise<string> {
  return fetchPackage(`node-${platform === 'win32' ? 'win' : platform}-${arch}`, process.versions.node);
}

/** On Linux it has the program's name, which process lists show and toolkits give their windows as a class. */
export function nodePath({ name, target }: Options): string {
  return target.platform === 'win32' ? `${RUNTIME}/node.exe` : `resources/bin/${name}`;
}

export async function addNode(files: Files, options: Options, warnings: string[]): Promise<void> {
  const { target } = options;
  const name = target.platform === 'win32' ? 'node.exe' : 'node';
  const own = realpathSync(process.execPath);
  const isOwn = target.platform === process.platform && isSelfContained();
  const node = isOwn ? own : join(await fetchNode(target), 'bin', name);
  files.set(nodePath(options), { from: node });
  if (target.platform === 'linux' && librariesOf(node).has('libatomic.so.1'))
    warnings.push(
      `Node ${process.versions.node} needs the system's libatomic (libatomic1 on Debian), which some machines lack.`,
    );

  const near = [node, own].flatMap((file) => LICENCES.map((path) => join(dirname(file), path)));
  // npm's package for Windows has no licence file.
  const licence = near.find(isFile) ?? join(await fetchNode({ platform: 'linux', arch: 'x64' }), 'LICENSE');
  if (!isFile(licence)) throw new SetupError(`Node's licence was not found near ${node}.`);
  files.set('licenses/node.txt', { from: licence });
}

/** Symbols for debuggers are a seventh of Node. Without `strip`, they stay. */
export async function stripNode(folder: string, options: Options): Promise<void> {
  if (options.target.platform !== 'linux') return;
  const node = join(folder, nodePath(options));
  const stripped = `${node}.stripped`;
  await promisify(execFile)('strip', ['-o', stripped, node]).then(
    () => rename(stripped, node),
    () => rm(stripped, { force: true }),
  );
}
