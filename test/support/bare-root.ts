// A Linux with nothing but a shell, the C, C++ and X libraries, and a font.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARIES = /^lib(?:c|m|dl|rt|pthread|atomic|gcc_s|stdc\+\+|X11|Xext|Xft)\.so/;
const UNSHARE = ['--map-root-user', '--mount'];

export const canEnterRoot = spawnSync('unshare', [...UNSHARE, 'true']).status === 0;

const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

export function makeBareRoot(root) {
  const libraries = [...run('/sbin/ldconfig', '-p').matchAll(/^\s(\S+) .* => (.*)$/gm)]
    .filter(([, name]) => LIBRARIES.test(name))
    .map(([, , file]) => file);
  const needed = run('ldd', '/bin/sh', ...libraries).match(/(?<=\s)\/\S+(?= \()/g);
  const font = run('fc-match', '--format=%{file}', 'sans');
  for (const file of new Set(['/bin/sh', font, ...libraries, ...needed]))
    cpSync(realpathSync(file), join(root, file));
  for (const folder of ['dev', 'proc', 'tmp', 'home', 'opt', 'etc/fonts'])
    mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(
    join(root, 'etc/fonts/fonts.conf'),
    '<fontconfig><dir>/usr/share/fonts</dir><cachedir>/tmp/fonts</cachedir></fontconfig>',
  );
}

/** The command that runs a program in the root. Its mounts are its own, and end with it. */
export function inRoot(root, ...command) {
  const enter =
    'mount --rbind /dev "$0/dev" && mount --rbind /proc "$0/proc" && exec unshare --root "$0" "$@"';
  const env = [`DISPLAY=${process.env.DISPLAY}`, 'HOME=/home', 'PATH=/usr/bin:/bin'];
  return ['env', '-i', ...env, 'unshare', ...UNSHARE, 'sh', '-c', enter, root, ...command];
}
