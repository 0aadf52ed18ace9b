// How each toolkit's addon is built from the source in its npm package, against the system's libraries.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SetupError } from './failure.js';
import { runStep } from './step.js';

export type Recipe = (packageFolder: string) => {
  /** All that the result depends on, beside the package's version and the platform. */
  readonly versions: string[];
  /** Where the package looks for its addon. */
  readonly target: string;
  build(scratch: string): Promise<string>;
};

const NODE_PREFIX = join(dirname(process.execPath), '..');
const NODE_HEADERS = join(NODE_PREFIX, 'include/node');
const NATIVE = fileURLToPath(new URL('../../native', import.meta.url));

function askPkgConfig(question: string, library: string): string {
  const { status, stdout } = spawnSync('pkg-config', [question, library], { encoding: 'utf8' });
  if (status !== 0)
    throw new SetupError(`pkg-config does not find ${library}. Install its development package.`);
  return stdout.trim();
}

export const buildNodeGtk: Recipe = (folder) => ({
  versions: [
    `node${process.versions.modules}`,
    `gi${askPkgConfig('--modversion', 'gobject-introspection-1.0')}`,
  ],
  target: join(
    folder,
    `lib/binding/node-v${process.versions.modules}-${process.platform}-${process.arch}/node_gtk.node`,
  ),
  async build(scratch) {
    for (const part of ['binding.gyp', 'src'])
      cpSync(join(folder, part), join(scratch, part), { recursive: true });
    const { resolve } = createRequire(join(folder, 'package.json'));
    // Without headers beside Node, node-gyp downloads them.
    const headers = existsSync(NODE_HEADERS) ? [`--nodedir=${NODE_PREFIX}`] : [];
    const gyp = [process.execPath, resolve('node-gyp/bin/node-gyp.js'), 'rebuild', '--jobs=max', ...headers];
    const env = {
      ...process.env,
      NODE_PATH: join(resolve('nan/package.json'), '../..'),
      ...(headers.length > 0 && { npm_config_nodedir: NODE_PREFIX }),
    };
    const total = readdirSync(join(scratch, 'src'), { recursive: true }).filter((name) =>
      String(name).endsWith('.cc'),
    ).length;
    let done = 0;
    await runStep(
      'Building node-gtk',
      [...gyp, '--module_name=node_gtk', '--module_path=out'],
      { cwd: scratch, env },
      (line) => (line.includes('CXX(target)') ? `file ${++done} of ${total}` : undefined),
    );
    return join(scratch, 'build/Release/node_gtk.node');
  },
});

export const buildNodeGui: Recipe = (folder) => ({
  versions: [
    `qt${askPkgConfig('--modversion', 'Qt6Widgets')}`,
    readdirSync(NATIVE)
      .toSorted()
      .reduce((hash, name) => hash.update(readFileSync(join(NATIVE, name))), createHash('sha256'))
      .digest('hex')
      .slice(0, 8),
  ],
  target: join(folder, 'build/Release/nodegui_core.node'),
  async build(scratch) {
    if (!existsSync(NODE_HEADERS))
      throw new SetupError(
        `Node's headers are not in ${NODE_HEADERS}. Install them (libnode-dev with apt, nodejs-devel with dnf), or use a Node that comes with them.`,
      );
    const settings = {
      CMAKE_JS_INC: NODE_HEADERS,
      CMAKE_JS_SRC: join(NATIVE, 'nodegui-shim.cpp'),
      napi_build_version: 8,
      // The addon only passes calls on, and optimising it makes the build several times longer.
      CMAKE_CXX_FLAGS: '-O0 -Dnapi_register_module_v1=registerNodeGui',
      CMAKE_SKIP_RPATH: 'ON',
      CMAKE_LIBRARY_OUTPUT_DIRECTORY: join(scratch, 'out'),
      // Apple's linker refuses symbols that only Node will supply, unless it is told.
      ...(process.platform === 'darwin' && { CMAKE_SHARED_LINKER_FLAGS: '-undefined dynamic_lookup' }),
    };
    const env = { ...process.env, QT_INSTALL_DIR: askPkgConfig('--variable=prefix', 'Qt6Widgets') };
    const flags = Object.entries(settings).map(([name, value]) => `-D${name}=${value}`);
    await runStep('Configuring NodeGui', ['cmake', '-S', folder, '-B', scratch, '-G', 'Ninja', ...flags], {
      env,
    });
    await runStep(
      'Building NodeGui',
      ['ninja', '-C', scratch, `-j${availableParallelism()}`],
      { env },
      (line) => {
        const count = /^\[(\d+)\/(\d+)\]/.exec(line);
        return count ? `file ${count[1]} of ${count[2]}` : undefined;
      },
    );
    return join(scratch, 'out/nodegui_core.node');
  },
});
