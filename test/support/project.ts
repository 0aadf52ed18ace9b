// Programs that run in a folder of their own, with the built package installed as users have it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = join(import.meta.dirname, '../..');
export const TSX = join(root, 'node_modules/tsx/dist/cli.mjs');
export const TSC = join(root, 'node_modules/typescript/bin/tsc');

export function folderWith(files = {}, prefix = 'async-gui-test-') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Copies a package, and those that it depends on. */
export function copyPackage(name, folder) {
  const from = join(root, 'node_modules', name);
  if (!existsSync(join(from, 'package.json'))) return;
  const isNeeded = (path) => !/koffi.(?:doc|lib|vendor)$|\.(?:cc|hh)$/.test(path);
  cpSync(from, join(folder, 'node_modules', name), { recursive: true, filter: isNeeded });
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(from, 'package.json'), 'utf8'));
  for (const other of Object.keys({ ...dependencies, ...optionalDependencies })) copyPackage(other, folder);
}

let libraryFiles;

function listLibraryFiles() {
  const entries = ['dist', 'native'].flatMap((part) =>
    readdirSync(join(root, part), { recursive: true, withFileTypes: true }),
  );
  const paths = entries.filter((entry) => entry.isFile()).map((file) => join(file.parentPath, file.name));
  return ['package.json', ...paths.map((path) => relative(root, path))];
}

/** Most of the library's files are declarations, which only a compiler reads. */
function copyLibrary(folder, withDeclarations) {
  libraryFiles ??= listLibraryFiles();
  const files = libraryFiles.filter((file) => withDeclarations || !file.endsWith('.d.ts'));
  for (const part of new Set(files.map(dirname))) mkdirSync(join(folder, part), { recursive: true });
  for (const file of files) copyFileSync(join(root, file), join(folder, file));
}

/** A project that has `@types` among its packages gets the library's declarations too. */
export function project(files, { packages = ['koffi'], prefix } = {}) {
  const folder = folderWith({ 'package.json': '{ "type": "module" }', ...files }, prefix);
  copyLibrary(join(folder, 'node_modules/async-gui'), packages.includes('@types'));
  for (const name of [...packages, 'acorn', 'acorn-walk']) {
    // Windows lets few users make links.
    if (process.platform === 'win32') copyPackage(name, folder);
    else symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

/** Starts Node. `output` fills as it runs, and `ended` gives it with the exit code. */
export function launch(cwd, args, env = {}, options = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_PATH)/.test(name));
  const child = spawn(process.execPath, args, {
    ...options,
    cwd,
    env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export function node(cwd, args, env) {
  return launch(cwd, args, env).ended;
}

/** Runs one ES module as a program. */
export function script(source, { files = {}, flags = [], env } = {}) {
  return node(project({ 'main.js': source, ...files }), [...flags, 'main.js'], env);
}

export function isAlive(pid) {
  try {
    return (
      process.kill(pid, 0) &&
      !/\) Z/.test(process.platform === 'linux' ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '')
    );
  } catch {
    return false;
  }
}
