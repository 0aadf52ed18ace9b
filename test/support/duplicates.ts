import { execFileSync } from 'node:child_process';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith, launch, root } from './project.js';
import { clickIn, closeWindow, works } from './window.js';

export const DEMO = ['--import', 'tsx', 'examples/duplicates/main.ts'];
export const modules = join(root, 'node_modules');
export const inOrder = (groups) =>
  groups.map(([hash, paths]) => [hash, paths.toSorted()]).toSorted(([a], [b]) => a.localeCompare(b));

export function groupsBySha256sum(folder) {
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

/** Odd names, links, a pipe, and one file that not even root can open, because its path is too long. */
export function awkwardFolder() {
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
export function endlessFolder() {
  const folder = folderWith({ a: 'same', b: 'same', huge: '' });
  truncateSync(join(folder, 'huge'), 2 ** 39);
  return folder;
}

/** `open(folder)` gives the demo's engine, and reads and sets its widgets by the toolkit's own means. */
export function testDemo(toolkit, open) {
  async function window(folder) {
    const ui = await open(folder);
    onTestFinished(() => ui.engine.close());
    void ui.engine.run();
    const click = async (button) => {
      await expect.poll(() => ui.middleOf(button)[0]).toBeGreaterThan(400);
      await clickIn('Duplicate files', ...ui.middleOf(button));
    };
    return {
      ...ui,
      click,
      groups: () =>
        ui
          .groups()
          .map((paths) => paths.toSorted())
          .toSorted(),
      async scan(next) {
        ui.engine.toolkit.setProperty(ui.widgets.entry, 'text', next);
        await click(ui.widgets.scanButton);
      },
    };
  }
  const expected = (folder) =>
    groupsBySha256sum(folder)
      .map(([, paths]) => paths)
      .toSorted();

  describe.skipIf(!works(toolkit))('the duplicate finder', () => {
    test("Scan fills the table with sha256sum's groups", async () => {
      const ui = await window('/no/such');
      await expect.poll(ui.status).toMatch('Cannot scan');
      await ui.scan(modules);
      await expect.poll(ui.status).toMatch(/^Done/);
      expect(ui.groups()).toEqual(expected(modules));
    });

    test('rows arrive during the scan, Cancel stops it, and the next scan is whole', async () => {
      const ui = await window(endlessFolder());
      await expect.poll(ui.status).toMatch('Hashing: 2 of 3 files, 1 group');
      expect(ui.groups()).toEqual([['a', 'b']]);
      await ui.click(ui.widgets.cancelButton);
      await expect.poll(ui.status).toMatch('Cancelled: 2 of 3');

      const folder = awkwardFolder();
      await ui.scan(folder);
      await expect.poll(ui.status).toMatch(/^Done.* 1 unreadable/);
      expect(ui.groups()).toEqual(expected(folder));
    });

    test('closing the window in mid-scan ends the program cleanly', async () => {
      const { ended } = launch(root, [...DEMO, '--toolkit', toolkit, endlessFolder()]);
      await closeWindow('Duplicate files');
      expect(await ended).toEqual({ code: 0, stdout: '', stderr: '' });
    });
  });
}
