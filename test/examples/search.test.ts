import { sleep } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { showSearch } from '../../examples/search/window.js';
import { folderWith } from '../support/project.js';
import { answerDialog, click, hasTk, tk, xdotool } from '../support/window.js';

describe.skipIf(!hasTk)('the live search', () => {
  async function open(folder) {
    const engine = tk();
    const ui = showSearch(engine, folder);
    await click(engine, ui.entry);
    engine.tcl.call('focus', '-force', ui.entry);
    return {
      ...ui,
      engine,
      status: () => ui.status.cget('text'),
      rows: () => engine.tcl.splitList(ui.list.call('get', 0, 'end')),
    };
  }

  test('restarts at each key, asks once about large files, and counts what it skips', async () => {
    const ui = await open(
      folderWith({
        'a.txt': 'cat\ncar\n',
        'sub/b.txt': 'a cart\n',
        binary: 'car\0',
        large: `cart\n${' '.repeat(6e6)}`,
      }),
    );
    await xdotool('type', 'car');
    await answerDialog({ kind: 'confirm', title: 'Large files' }, false);
    await expect.poll(ui.status).toBe('Done: 2 matches, 2 files skipped');
    expect([ui.rows().toSorted(), ui.bar.cget('value')]).toEqual([
      ['a.txt:2  car', 'sub/b.txt:1  a cart'],
      '1',
    ]);
    await click(ui.engine, ui.entry);
    ui.engine.tcl.call('focus', '-force', ui.entry);
    await xdotool('type', 't');
    await expect.poll(ui.status).toBe('Done: 1 matches, 2 files skipped');
  });

  test('Pause stops the rows, and resuming loses none', async () => {
    const ui = await open(folderWith({ many: 'x\n'.repeat(10_000) }));
    await xdotool('type', 'x');
    await expect.poll(ui.status).toMatch(/^Searching: [1-9]/);
    await click(ui.engine, ui.pause);
    await expect.poll(() => ui.pause.call('instate', 'selected')).toBe('1');
    const shown = ui.rows().length;
    await ui.engine.start(sleep(200));
    expect([ui.rows().length, shown < 10_000]).toEqual([shown, true]);
    await click(ui.engine, ui.pause);
    await expect.poll(ui.status).toMatch('Done: 10000 matches');
    expect(ui.rows().map((row) => parseInt(row.slice(5)))).toEqual(
      Array.from({ length: 10_000 }, (_, i) => i + 1),
    );
  });

  test('a folder that is not there is shown as an error', async () => {
    const ui = await open('/no/such');
    await xdotool('type', 'x');
    await expect.poll(ui.status).toMatch('ENOENT');
  });
});
