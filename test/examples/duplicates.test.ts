import { execFileSync } from 'node:child_process';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { showWindow } from '../../examples/duplicates/tk.js';
import { folderWith, launch, node, root } from '../support/project.js';
import { click, closeWindow, hasTk, tk } from '../support/window.js';

const DEMO = ['--import', 'tsx', 'examples/duplicates/main.ts'];
const modules = join(root, 'node_modules');
const inOrder = (groups) =>
  groups.map(([hash, paths]) => [hash, paths.toSorted()]).toSorted(([a], [b]) => a.localeCompare(b));

function groupsBySha256sum(folder) {
  const output = execFileSync('sh', ['-c', 'find . -type f -exec sha256sum -z {} + 2>/dev/null || true'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  const byHash = new Map();
  for (const line of output.split('\0').slice(0, -1)) {
    byHash.set(line.slice(0, 64), [...(byHash.get(line.slice(0, 64)) ?? []), line.slice(68)]);
  }
  const groups = inOrder([...byHash].filter(([, paths]) => paths.length > 1));
  expect(groups.length).toBeGreaterThan(0);
  return groups;
}

function groupsPrinted(stdout) {
  const groups = [];
  for (const line of stdout.split('\n').slice(0, -1)) {
    if (!line.startsWith('  ')) groups.push([line.slice(0, 64), []]);
    else groups.at(-1)[1].push(line[2] === '"' ? JSON.parse(line) : line.slice(2));
  }
  return inOrder(groups);
}

/** Odd names, links, a pipe, and one file that not even root can open, because its path is too long. */
function awkwardFolder() {
  const folder = folderWith({
    'a.txt': 'same',
    'sub/[exit] $x {': 'same',
    'sub/日本語 😀': 'same',
    'new\nline': 'same',
    '-dash\\': 'same',
    empty: '',
    'sub/empty': '',
    unique: 'sam3',
  });
  writeFileSync(Buffer.concat([Buffer.from(`${folder}/latin`), Buffer.from([0xe9])]), 'same');
  symlinkSync('a.txt', join(folder, 'link'));
  symlinkSync('.', join(folder, 'loop'));
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const deep = 'while [ ${#PWD} -lt 3880 ]; do mkdir "$1"; cd "$1"; done; echo hidden > "$2"';
  execFileSync('bash', ['-c', deep, '-', 'd'.repeat(100), 'f'.repeat(250)], { cwd: folder });
  onTestFinished(() => void execFileSync('rm', ['-rf', folder]));
  return folder;
}

/** Its one sparse file takes far longer to hash than a test may run. */
function endlessFolder() {
  const folder = folderWith({ a: 'same', b: 'same', huge: '' });
  truncateSync(join(folder, 'huge'), 2 ** 39);
  return folder;
}

describe('with no display', () => {
  const env = { DISPLAY: undefined };

  test("it says so, and finds sha256sum's groups in node_modules", async () => {
    const { code, stdout, stderr } = await node(root, DEMO, env);
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/Running without a window[^]*Done: (\d+) of \1 files.* 0 unreadable/),
    ]);
    expect(groupsPrinted(stdout)).toEqual(groupsBySha256sum(modules));
  });

  test('and in an awkward folder, counting what it cannot read', async () => {
    const folder = awkwardFolder();
    const { stdout, stderr } = await node(root, [...DEMO, folder], env);
    expect(groupsPrinted(stdout)).toEqual(groupsBySha256sum(folder));
    expect(stderr).toMatch('Done: 10 of 10 files, 2 groups of duplicates, 1 unreadable');
  });

  test('Ctrl-C cancels', async () => {
    const { child, output, ended } = launch(root, [...DEMO, endlessFolder()], env);
    await expect.poll(() => output.stderr).toMatch('Listing');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stderr: expect.stringContaining('Cancelled') });
  });

  test('a folder that is not there is an error', async () => {
    expect(await node(root, [...DEMO, '/no/such'], env)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Cannot scan.*\/no\/such/),
    });
  });
});

test('with no Tk, it says so and runs headless', async () => {
  const { code, stderr } = await node(root, [...DEMO, folderWith()], {
    ASYNC_GUI_TK_LIBRARY: '/no/libtk.so',
  });
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/could not be loaded[^]*without a window[^]*Done: 0 of 0/),
  ]);
});

describe.skipIf(!hasTk)('in a Tk window', () => {
  function open(folder) {
    const engine = tk();
    const ui = showWindow(engine, folder);
    const children = (item) => engine.tcl.splitList(ui.table.call('children', item));
    return {
      ...ui,
      engine,
      status: () => ui.status.cget('text'),
      groups: () =>
        inOrder(
          children('').map((hash) => [
            hash,
            children(hash).map((row) => ui.table.call('item', row, '-text')),
          ]),
        ),
      async scan(next) {
        ui.entry.call('delete', 0, 'end');
        ui.entry.call('insert', 0, next);
        await click(engine, ui.scanButton);
      },
    };
  }

  test("Scan fills the table with sha256sum's groups", async () => {
    const ui = open('/no/such');
    await expect.poll(ui.status).toMatch('Cannot scan');
    await ui.scan(modules);
    await expect.poll(ui.status).toMatch(/^Done/);
    expect(ui.groups()).toEqual(groupsBySha256sum(modules));
    expect(ui.bar.cget('value')).toBe(ui.bar.cget('maximum'));
  });

  test('rows arrive during the scan, Cancel stops it, and the next scan is whole', async () => {
    const ui = open(endlessFolder());
    await expect.poll(ui.status).toMatch('Hashing: 2 of 3 files, 1 group');
    expect(ui.groups()).toEqual([[expect.any(String), ['a', 'b']]]);
    await click(ui.engine, ui.cancelButton);
    await expect.poll(ui.status).toMatch('Cancelled: 2 of 3');
    expect(ui.cancelButton.cget('state')).toBe('disabled');

    const folder = awkwardFolder();
    await ui.scan(folder);
    await expect.poll(ui.status).toMatch(/^Done.* 1 unreadable/);
    expect(ui.groups()).toEqual(groupsBySha256sum(folder));
  });

  test('closing the window in mid-scan ends the program cleanly', async () => {
    const { ended } = launch(root, [...DEMO, endlessFolder()]);
    await closeWindow('^Duplicate files$');
    expect(await ended).toEqual({ code: 0, stdout: '', stderr: '' });
  });
});
