import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cacheFolder } from '../../dist/cli/cache.js';
import { folderWith, launch, node, project, root, TSC } from '../support/project.js';
import { hasTk, works } from '../support/window.js';

const CLI = 'node_modules/async-gui/dist/cli/main.js';
const cli = (folder, args, env) => node(folder, [CLI, ...args.split(' ').filter(Boolean)], env);

test.each([
  ['', 'Give a command'],
  ['build', 'no command "build"'],
  ['help build', 'no command "build"'],
  ['setup --all', 'no option --all'],
  ['setup', 'Name a toolkit'],
  ['doctor motif', 'no toolkit "motif"'],
])('"%s" is refused, with the usage', async (args, message) => {
  expect(await cli(project({}), args)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(new RegExp(`${message}[^]*Usage`)),
  });
});

describe('help', () => {
  const run = (...args) => node(root, ['dist/cli/main.js', ...args]);
  const COMMANDS = ['init', 'pack', 'setup', 'doctor'];

  test.each(['--help', '-h', 'help'])('%s lists the commands', async (word) => {
    const { code, stdout } = await run(word);
    expect([code, stdout.match(/(?<=^ {2})\w+/gm)]).toEqual([0, COMMANDS]);
  });

  test.each(COMMANDS)('%s has a page that fits a terminal', async (name) => {
    const page = await run(name, 'anything', '--help');
    expect(page).toEqual({
      code: 0,
      stdout: expect.stringMatching(`^Usage: async-gui ${name} [^]*Example`),
      stderr: '',
    });
    expect(page.stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
    expect(await run('help', name)).toEqual(page);
  });

  test('--version gives the version', async () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    expect((await run('--version')).stdout).toBe(`${version}\n`);
  });
});

describe('doctor', () => {
  test('gives the fix for each toolkit that is missing', async () => {
    const folder = project({});
    const { code, stdout } = await cli(folder, 'doctor', { ASYNC_GUI_TCL_LIBRARY: '/no/libtcl.so' });
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /Tk does not work[^]*\/no\/libtcl\.so[^]*GTK 3 does not work[^]*setup gtk[^]*GTK 4 does[^]*Qt does not work[^]*setup qt/,
    );
    expect((await cli(folder, 'doctor qt')).code).toBe(1);
  });

  test.for([
    ['wx', 'wx'],
    ['kivy', 'Kivy'],
  ])('tells what %s lacks', async ([name, title], { skip }) => {
    skip(!works(name));
    const folder = project({});
    const doctor = async (env) => (await cli(folder, `doctor ${name}`, env)).stdout;
    expect(await doctor()).toMatch(new RegExp(`^${title} works.\n  Its Python is /.*\n$`));
    expect(await doctor({ DISPLAY: undefined })).toMatch('cannot open a window');
    expect(await doctor({ ASYNC_GUI_PYTHON: '/no/python' })).toMatch(
      /does not work[^]*\/no\/python does not run/,
    );
    expect(await cli(folder, `setup ${name}`)).toEqual({ code: 0, stdout: `${title}: ready.\n`, stderr: '' });
  });

  test.skipIf(!hasTk)('tells a missing display from a missing toolkit', async () => {
    const folder = project({});
    expect(await cli(folder, 'doctor tk')).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^Tk works\.\n  Its version is 8\.6\.\d+\.\n$/),
      stderr: '',
    });
    expect(await cli(folder, 'doctor tk', { DISPLAY: undefined })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('cannot open a window'),
    });
    expect(await cli(folder, 'setup tk', { DISPLAY: undefined })).toEqual({
      code: 0,
      stdout: 'Tk: ready.\n',
      stderr: '',
    });
  });
});

// These run a C++ compiler, or generate the types of all GTK, beside other files.
describe.skipIf(!works('gtk3'))('setup', { timeout: 300_000 }, () => {
  /** A project that has node-gtk without these files. By default it lacks the addon, as after --ignore-scripts. */
  function unbuilt(missing = ['binding'], packages = ['koffi']) {
    const folder = project({}, { packages });
    const installed = realpathSync(join(root, 'node_modules/node-gtk'));
    cpSync(installed, join(folder, 'node_modules/node-gtk'), {
      recursive: true,
      filter: (path) => !missing.includes(basename(path)),
    });
    symlinkSync(join(installed, '..'), join(folder, 'node_modules/node-gtk/node_modules'));
    return folder;
  }

  test('puts a cached build into the project, and then has nothing to do', async () => {
    const folder = unbuilt();
    expect((await cli(folder, 'doctor gtk')).code).toBe(1);
    expect(await cli(folder, 'setup gtk')).toEqual({
      code: 0,
      stdout: 'GTK 3 and GTK 4: ready.\n',
      stderr: '',
    });
    expect((await cli(folder, 'doctor gtk')).stdout).toBe('GTK 3 works.\nGTK 4 works.\n');
    expect((await cli(folder, 'setup gtk', { ASYNC_GUI_CACHE: '/dev/null/none' })).code).toBe(0);
  });

  test('gives GTK 3 and 4 their types, with no setting, for import and for require', async () => {
    const folder = unbuilt(['binding', 'types', 'index.d.ts', 'index.d.mts'], ['koffi', '@types']);
    expect(await cli(folder, 'setup gtk')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/types of GTK 3[^]*types of GTK 4/),
    });
    const program = readFileSync(join(root, 'test/types/gtk.program.ts'));
    for (const name of ['main.mts', 'main.cts']) writeFileSync(join(folder, name), program);
    const flags =
      '--strict --noEmit --module nodenext --target es2023 --lib es2023,esnext.disposable --types node';
    expect(await node(folder, [TSC, ...flags.split(' '), 'main.mts', 'main.cts'])).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
  });

  test('makes the types again for another GTK, but leaves those that it did not make', async () => {
    const folder = unbuilt([]);
    const index = join(folder, 'node_modules/node-gtk/lib/index.d.ts');
    const made = readFileSync(index, 'utf8');
    writeFileSync(index, 'export {};');
    expect(await cli(folder, 'setup gtk')).toMatchObject({ code: 0, stderr: '' });
    expect(readFileSync(index, 'utf8')).toBe('export {};');
    writeFileSync(index, made.replace(/GTK 3\.\d+/, 'GTK 3.0'));
    expect((await cli(folder, 'setup gtk')).code).toBe(0);
    expect(readFileSync(index, 'utf8')).toBe(made);
  });

  test('says so if the types cannot be made', async () => {
    const folder = unbuilt(['index.d.ts', 'generate-types.js']);
    expect(await cli(folder, 'setup gtk')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/generate-types[^]*Generating the types of GTK 3 failed/),
    });
  });

  test('goes on to the addon if a manager that it does not run lacks the packages', async () => {
    const PATH = folderWith();
    const pkgConfig = execFileSync('sh', ['-c', 'command -v pkg-config'], { encoding: 'utf8' }).trim();
    symlinkSync(pkgConfig, join(PATH, 'pkg-config'));
    writeFileSync(join(PATH, 'pacman'), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
    expect(await cli(unbuilt(), 'setup gtk', { PATH })).toEqual({
      code: 0,
      stdout: 'GTK 3 and GTK 4: ready.\n',
      stderr: expect.stringMatching(/sudo pacman -S --needed .*gtk4\nTrying to build node-gtk/),
    });
  });

  test('a build that is killed leaves no entry, and the next run clears what is left', async () => {
    const [folder, cache] = [unbuilt(), folderWith()];
    const env = { ASYNC_GUI_CACHE: cache };
    const { child, output, ended } = launch(folder, [CLI, 'setup', 'gtk'], env, { detached: true });
    const hasCompiledOne = () => readdirSync(cache, { recursive: true }).some((name) => name.endsWith('.o'));
    await expect.poll(hasCompiledOne, { timeout: 120_000, interval: 50 }).toBe(true);
    process.kill(-child.pid, 'SIGKILL');
    await ended;
    expect([output.stderr, readdirSync(cache)]).toEqual([
      expect.stringContaining('Building node-gtk'),
      [expect.stringMatching(/^building-/)],
    ]);

    const entries = readdirSync(cacheFolder()).filter((name) => /^node-gtk-.*\.node$/.test(name));
    for (const name of entries) cpSync(join(cacheFolder(), name), join(cache, name));
    expect((await cli(folder, 'setup gtk', env)).code).toBe(0);
    expect(readdirSync(cache)).toEqual(entries);
  });

  test('a build that fails shows its output, and leaves nothing', async () => {
    const [folder, cache] = [unbuilt(), folderWith()];
    rmSync(join(folder, 'node_modules/node-gtk/src/boxed.cc'));
    const { code, stderr } = await cli(folder, 'setup gtk', { ASYNC_GUI_CACHE: cache });
    expect([code, stderr, readdirSync(cache)]).toEqual([
      1,
      expect.stringMatching(/boxed[^]*Building node-gtk failed/),
      [],
    ]);
  });

  test("leaves another package manager's project to that manager", async () => {
    const folder = project({ 'pnpm-lock.yaml': '' });
    expect(await cli(folder, 'setup gtk')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('pnpm add --ignore-scripts node-gtk@'),
    });
    expect([
      existsSync(join(folder, 'node_modules/node-gtk')),
      readFileSync(join(folder, 'package.json'), 'utf8'),
    ]).toEqual([false, '{ "type": "module" }']);
  });
});
