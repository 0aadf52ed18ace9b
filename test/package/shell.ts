// Commands as a user types them, on a machine that may have no compiler.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** What npm, git and vitest tell their children about this checkout. */
const ABOUT_THIS_CHECKOUT =
  /^(?:VITEST|NODE_ENV|NODE_PATH|INIT_CWD|GIT_|npm_(?:package_|lifecycle_|command|config_local_prefix))/;
/** A new project's tests need Xvfb, and git's own scripts need the last few. */
const TOOLS = 'npm npx Xvfb git sh basename sed uname'.split(' ');
const BUILD_TOOLS = 'cc c++ gcc g++ clang clang++ ld make cmake ninja python python3 pkg-config'.split(' ');

/** Gives the command's output. Throws, with that output, unless it succeeds. */
export async function sh(cwd, command, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !ABOUT_THIS_CHECKOUT.test(name));
  const child = spawn(command, {
    cwd,
    shell: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...Object.fromEntries(inherited),
      NO_COLOR: '1',
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      npm_config_fund: 'false',
      npm_config_update_notifier: 'false',
      ...env,
    },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [code, signal] = await once(child, 'close');
  if (code !== 0) throw new Error(`${command} ended with ${signal ?? code}:\n${output}`);
  return output;
}

/** A PATH with little but Node, npm and git. Each build tool on it fails, and `attempts` tells of that. */
export function withoutCompiler(folder) {
  const record = join(folder, 'attempts');
  mkdirSync(folder);
  writeFileSync(record, '');
  symlinkSync(process.execPath, join(folder, 'node'));
  for (const name of TOOLS) {
    const places = process.env.PATH.split(delimiter).map((place) => join(place, name));
    symlinkSync(places.find(existsSync), join(folder, name));
  }
  for (const name of BUILD_TOOLS)
    writeFileSync(join(folder, name), `#!/bin/sh\necho ${name} "$@" >> '${record}'\nexit 127\n`, {
      mode: 0o755,
    });
  return { env: { PATH: folder }, attempts: () => readFileSync(record, 'utf8') };
}
