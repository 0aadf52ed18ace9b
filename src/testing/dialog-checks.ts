import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Operation } from '../core/operation.js';
import type { DialogAnswer, DialogRequest } from '../engine/toolkit.js';
import { sleep } from '../time/sleep.js';
import { confirmDialog, messageDialog, openFileDialog, saveFileDialog } from '../widgets/dialogs.js';
import type { Bench, CheckDefinition } from './harness.js';
import { SETTLE_MS } from './pump-checks.js';

type Ask = (
  kind: DialogRequest['kind'],
  make: (title: string) => Operation<unknown>,
  answer: DialogAnswer,
) => Promise<unknown>;

let shown = 0;

function dialogCheck(
  name: string,
  run: (ask: Ask, folder: string, bench: Bench) => Promise<void>,
): CheckDefinition {
  return {
    name,
    needs: ['answerDialog'],
    async run(bench) {
      const { engine, harness, within } = bench;
      const ask: Ask = async (kind, make, answer) => {
        const title = `Dialog ${++shown}`;
        const job = engine.start(make(title));
        await within('a job goes on while the dialog is open', engine.start(sleep(SETTLE_MS)));
        assert.equal(job.state, 'started', 'The dialog ended before it was answered.');
        await within('the dialog can be answered', harness.answerDialog(engine, { kind, title }, answer));
        return within('the answer arrives', job);
      };
      const folder = realpathSync(mkdtempSync(join(tmpdir(), 'async-gui-')));
      void engine.run();
      try {
        await run(ask, folder, bench);
        assert(!engine.closed, 'Closing a dialog closed the engine.');
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

export const dialogChecks: CheckDefinition[] = [
  dialogCheck('a message waits to be dismissed, and a confirmation gives its answer', async (ask) => {
    assert.equal(
      await ask('message', (title) => messageDialog('<b>[exit] $x {', { title }), true),
      undefined,
    );
    for (const answer of [true, false])
      assert.equal(await ask('confirm', (title) => confirmDialog('Sure?', { title }), answer), answer);
  }),

  dialogCheck('file dialogs give a path, or nothing when they are dismissed', async (ask, folder) => {
    const [old, fresh] = [join(folder, 'old file.txt'), join(folder, 'new file.txt')];
    const filters = [{ name: 'Text', extensions: ['txt'] }];
    writeFileSync(old, '');
    assert.equal(await ask('open', (title) => openFileDialog({ title, folder, filters }), old), old);
    assert.equal(
      await ask('save', (title) => saveFileDialog({ title, folder, name: 'a.txt' }), fresh),
      fresh,
    );
    assert.equal(await ask('open', (title) => openFileDialog({ title, folder }), undefined), undefined);
    assert.deepEqual(readdirSync(folder), ['old file.txt']);
  }),

  dialogCheck(
    'cancelling a job closes its dialog, and the next one works',
    async (ask, folder, { engine, within }) => {
      for (const dialog of [confirmDialog('Never answered'), openFileDialog({ folder })]) {
        const job = engine.start(dialog);
        await within('a job goes on while the dialog is open', engine.start(sleep(SETTLE_MS)));
        job.cancel();
      }
      assert.equal(await ask('confirm', (title) => confirmDialog('Sure?', { title }), true), true);
    },
  ),
];
