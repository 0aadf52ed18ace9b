import { sleep } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { showSearch } from '../../examples/search/window.js';
import { driver } from '../support/engine.js';
import { folderWith } from '../support/project.js';
import { hasTk, tk } from '../support/window.js';

describe.skipIf(!hasTk)('the live search', () => {
  function open(folder) {
    const engine = tk();
    showSearch(engine, folder);
    const ui = driver(engine);
    return { engine, ui, field: ui.getByRole('textbox'), rows: ui.getByRole('option') };
  }

  test('restarts at each key, asks once about large files, and counts what it skips', async () => {
    const { ui, field, rows } = open(
      folderWith({
        'a.txt': 'cat\ncar\n',
        'sub/b.txt': 'a cart\n',
        binary: 'car\0',
        large: `cart\n${' '.repeat(6e6)}`,
      }),
    );
    await field.fill('car');
    await ui.getByRole('dialog', { name: 'Large files' }).getByRole('button', { name: 'No' }).click();
    await ui.getByText('Done: 2 matches, 2 files skipped').waitFor();
    expect((await rows.allTextContents()).toSorted()).toEqual(['a.txt:2  car', 'sub/b.txt:1  a cart']);
    expect(await ui.getByRole('progressbar').inputValue()).toBe('100');
    await field.press('t');
    await ui.getByText('Done: 1 matches, 2 files skipped').waitFor();
  });

  test('Pause stops the rows, and resuming loses none', async () => {
    const { engine, ui, field, rows } = open(folderWith({ many: 'x\n'.repeat(10_000) }));
    await field.fill('x');
    // A search by text would read every row each time, so the test keeps the label itself.
    const status = await ui.getByText(/^Searching: [1-9]/).widget();
    await ui.getByLabel('Pause').check();
    const shown = await rows.count();
    await engine.start(sleep(200));
    expect([await rows.count(), shown < 10_000]).toEqual([shown, true]);
    await ui.getByLabel('Pause').uncheck();
    await expect.poll(() => status.cget('text')).toMatch('Done: 10000 matches');
    expect((await rows.allTextContents()).map((row) => parseInt(row.slice(5)))).toEqual(
      Array.from({ length: 10_000 }, (_, i) => i + 1),
    );
  });

  test('a folder that is not there is shown as an error', async () => {
    const { ui, field } = open('/no/such');
    await field.fill('x');
    expect(await ui.getByText('ENOENT').textContent()).toContain('/no/such');
  });
});
