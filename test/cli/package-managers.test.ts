// Package managers are stand-ins here, on a PATH that has nothing else. Nothing is installed.
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findManager } from '../../dist/cli/system-packages.js';
import { folderWith, node, project } from '../support/project.js';

const CLI = 'node_modules/async-gui/dist/cli/main.js';

/** A folder of programs, each given as a shell script. They note their calls in its file `calls`. */
function programs(scripts) {
  const folder = folderWith(
    Object.fromEntries(
      Object.entries(scripts).map(([name, script]) => [
        name,
        `#!/bin/sh\necho "${name} $*" >> "\${0%/*}/calls"\n${script}\n`,
      ]),
    ),
  );
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o755);
  return folder;
}

/** A program that succeeds only for one of these lists of arguments. */
const accepts = (...calls) =>
  `case "$*" in ${calls.map((call) => `"${call}") ;; `).join('')}*) exit 1;; esac`;

/** Runs the command where no toolkit works. */
async function cli(args, scripts, platform = 'linux') {
  const folder = project({
    'platform.cjs': `Object.defineProperty(process, 'platform', { value: '${platform}' });`,
  });
  const PATH = programs(scripts);
  const result = await node(folder, ['--require', './platform.cjs', CLI, ...args.split(' ')], {
    PATH,
    ASYNC_GUI_TCL_LIBRARY: '/no/libtcl.so',
    ASYNC_GUI_PYTHON: '/no/python',
  });
  const log = join(PATH, 'calls');
  return { ...result, calls: existsSync(log) ? readFileSync(log, 'utf8') : '' };
}

const APT = { 'apt-get': '', 'dpkg-query': 'echo config-files' };
const DNF = { dnf: '', rpm: 'exit 1' };

describe.skipIf(process.platform !== 'linux')('package managers', () => {
  test.each([
    ['ID=debian', 'apt-get dpkg-query dnf pacman brew', 'apt'],
    ['ID=fedora\nVERSION_ID=43', 'apt-get dpkg-query dnf brew', 'dnf'],
    ['ID="rocky"\nID_LIKE="rhel centos fedora"', 'apt-get dpkg-query dnf', 'dnf'],
    ["ID=manjaro\nID_LIKE='arch'", 'apt-get dpkg-query dnf pacman', 'pacman'],
    ['ID=arch\nIMAGE_ID=debian', 'apt-get dpkg-query pacman', 'pacman'],
    ['ID=unheard-of', 'apt-get dpkg-query', 'apt'],
    ['', 'pacman brew', 'pacman'],
    ['ID=opensuse-leap\nID_LIKE="suse opensuse"', 'apt-get zypper brew', undefined],
  ])('%j with %s uses %s', (osRelease, names, manager) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('PATH', programs(Object.fromEntries(names.split(' ').map((name) => [name, '']))));
    expect(findManager(osRelease)).toBe(manager);
  });

  test.each([
    [
      'sudo apt-get install',
      'linux',
      APT,
      ['tk8.6', 'gir1.2-gtk-4.0', 'qt6-svg-dev', 'python3-wxgtk4.0', 'python3-kivy'],
    ],
    ['sudo dnf install', 'linux', DNF, ['tk', 'gtk4', 'qt6-qtsvg-devel', 'python3-wxpython4', 'python3.13']],
    [
      'sudo pacman -S --needed',
      'linux',
      { pacman: 'exit 127' },
      ['tk', 'gtk4', 'qt6-svg', 'python-wxpython', 'python-kivy'],
    ],
    [
      'brew install',
      'darwin',
      { ...APT, brew: 'exit 1' },
      ['tcl-tk', 'gtk4', 'qtsvg', 'wxpython', 'python@3.13'],
    ],
  ])('doctor says "%s" for each toolkit', async (command, platform, scripts, [tk, gtk, ...others]) => {
    const { stdout, calls } = await cli('doctor', scripts, platform);
    const lists = [...stdout.matchAll(new RegExp(`packages: ${command} (.*)`, 'g'))];
    expect(lists.map(([, names]) => names.split(' '))).toEqual(
      [tk, gtk, gtk, ...others].map((name) => expect.arrayContaining([name])),
    );
    expect(calls).not.toMatch(/install| -S/);
  });

  test.each([
    [
      'sudo apt-get install libpython3-dev python3-kivy libgl1-mesa-dri fontconfig',
      'kivy',
      'linux',
      { ...APT, 'dpkg-query': '[ "$3" = xclip ] && echo installed || echo not-installed' },
    ],
    [
      'sudo dnf install python3.13 mesa-libGL mesa-dri-drivers fontconfig',
      'kivy',
      'linux',
      { dnf: '', rpm: accepts('-q --whatprovides xclip') },
    ],
    [
      'sudo pacman -S --needed python-kivy fontconfig',
      'kivy',
      'linux',
      { pacman: accepts('-T mesa', '-T xclip') },
    ],
    ['brew install pkgconf ninja qtbase qtsvg', 'qt', 'darwin', { brew: accepts('list --versions cmake') }],
  ])('"%s" leaves out what is installed', async (command, toolkit, platform, scripts) => {
    expect((await cli(`doctor ${toolkit}`, scripts, platform)).stdout).toContain(`${command}\n`);
  });

  test('with every package installed, only the step with pip is left', async () => {
    const { stdout } = await cli('doctor kivy', { dnf: '', rpm: '' });
    expect(stdout).toContain('python3.13 -m venv .venv && .venv/bin/python -m pip install kivy');
    expect(stdout).not.toContain('dnf');
  });

  test('a Mac without Homebrew is told where to get it', async () => {
    expect((await cli('doctor tk', {}, 'darwin')).stdout).toMatch(/brew\.sh[^]*brew install tcl-tk\n/);
  });

  test("an unknown Linux gets Debian's names", async () => {
    expect((await cli('doctor tk', { brew: '' })).stdout).toContain('these Debian packages: tk8.6\n');
  });

  test.each([
    ['tk', /winget install --exact --id Python\.Python\.3\.13\n/],
    ['gtk', /winget has no GTK[^]*npm install --save-exact node-gtk@/],
    ['qt', /cannot build Qt's addon on Windows.*WSL/],
    ['wx', /winget install.*Python[^]*py -3\.13 -m pip install wxPython/],
    ['kivy', /winget install.*Python[^]*py -3\.13 -m pip install kivy/],
  ])('on Windows, setup %s says what to do and runs nothing', async (toolkit, advice) => {
    const { code, stderr, calls } = await cli(`setup ${toolkit}`, { winget: '', npm: '' }, 'win32');
    expect([code, stderr, calls]).toEqual([1, expect.stringMatching(advice), '']);
    expect(stderr).not.toContain('Installing');
  });

  test('setup with dnf gives the command, and does not run it', async () => {
    const { code, stderr, calls } = await cli('setup tk', { ...DNF, sudo: '' });
    expect([code, stderr, calls]).toEqual([
      1,
      expect.stringContaining('sudo dnf install tk\n'),
      expect.not.stringMatching(/^(dnf|sudo)/m),
    ]);
  });

  test('setup with apt installs what is missing', async () => {
    const { calls } = await cli('setup tk', {
      ...APT,
      true: '',
      sudo: 'shift; exec "$@"',
      env: 'shift; exec "$@"',
    });
    expect(calls).toMatch(/^apt-get -qq install -y --no-install-recommends tk8\.6$/m);
  });
});
