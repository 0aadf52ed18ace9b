// The checks that look at the screen, through the test driver.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { Operation } from '../core/runtime/operation.js';
import type { DialogKind } from '../engine/dialog-request.js';
import { sleepForever } from '../time/sleep.js';
import { folderDialog, openFileDialog, openFilesDialog, saveFileDialog } from '../widgets/dialogs/files.js';
import { withProgress } from '../widgets/dialogs/progress.js';
import { choiceDialog, confirmDialog, messageDialog, promptDialog } from '../widgets/dialogs/questions.js';
import { translateDialogs } from '../widgets/dialogs/translate.js';
import { AWKWARD, dialogCheck, endlessWork, open } from './dialog-checks.js';
import { dialogNamed } from './driven-harness.js';
import { Driver } from './driver/driver.js';
import type { Locator } from './driver/locator.js';
import type { Bench, CheckDefinition } from './harness.js';

const TITLE = 'A title';
const CHOICES = ['One', `${AWKWARD} 2`];

/** How to open each kind of dialog, and the texts that it must then show. */
const DIALOGS: Record<
  DialogKind,
  [open: (title: string, folder: string) => Operation<unknown>, texts: string[]]
> = {
  message: [(title) => messageDialog(AWKWARD, { title }), [AWKWARD]],
  confirm: [(title) => confirmDialog(AWKWARD, { title }), [AWKWARD]],
  prompt: [(title) => promptDialog(AWKWARD, { title }), [AWKWARD]],
  choice: [(title) => choiceDialog(AWKWARD, CHOICES, { title }), [AWKWARD, ...CHOICES]],
  progress: [(title) => endlessWork(title, sleepForever), [AWKWARD]],
  open: [(title, folder) => openFileDialog({ title, folder }), []],
  save: [(title, folder) => saveFileDialog({ title, folder }), []],
  folder: [(title, folder) => folderDialog({ title, folder }), []],
  openFiles: [(title, folder) => openFilesDialog({ title, folder }), []],
};

function sightCheck(...args: Parameters<typeof dialogCheck>): CheckDefinition {
  const check = dialogCheck(...args);
  return { ...check, needs: [...check.needs, 'showWindow'] };
}

/** Opens a dialog, and finds it by its title. */
async function show(
  bench: Bench,
  dialog: Operation<unknown>,
): Promise<{ shown: Locator; cancel: () => void }> {
  const { job } = await open(bench, dialog);
  const shown = dialogNamed(bench.ui, TITLE);
  await shown.waitFor();
  return { shown, cancel: () => job.cancel() };
}

export const sightChecks: CheckDefinition[] = [
  {
    name: 'the driver finds a window with its button and its field, and types in the field',
    needs: ['showWindow'],
    async run({ engine, harness, ui }) {
      const { window, button, field } = harness.showWindow(engine);
      const [shown, box] = [Driver.locate(ui, window), ui.getByRole('textbox')];
      assert.equal(await shown.getByRole('button').widget(), button);
      assert.equal(await box.widget(), field);
      for (const text of ['First text', 'Then {this}']) {
        await box.fill(text);
        assert.equal(await box.inputValue(), text);
      }
    },
  },

  ...Object.entries(DIALOGS).map(([kind, [make, texts]]) =>
    sightCheck(
      `a dialog of the kind "${kind}" shows its texts as they are, and closes when it is answered or its job is cancelled`,
      [kind as DialogKind],
      async (ask, folder, bench) => {
        const { shown, cancel } = await show(bench, make(TITLE, folder));
        for (const text of texts) await shown.getByText(text, { exact: true }).waitFor();
        cancel();
        await shown.waitFor({ state: 'hidden' });
        await ask(
          kind as DialogKind,
          (title) => make(title, folder),
          kind === 'choice' ? CHOICES[0] : undefined,
          { choices: kind === 'choice' ? CHOICES : undefined },
        );
        await bench.ui.getByRole('dialog').waitFor({ state: 'hidden' });
      },
    ),
  ),

  sightCheck('a prompt shows its initial text, and hides a password', ['prompt'], async (_, __, bench) => {
    for (const password of [false, true]) {
      const { shown, cancel } = await show(
        bench,
        promptDialog('Say:', { title: TITLE, initial: 'swordfish', password }),
      );
      await shown.getByRole('textbox').waitFor();
      const seen = await shown.snapshot();
      assert.equal(
        seen.includes('swordfish'),
        !password,
        `With password: ${password}, it shows this:\n${seen}`,
      );
      cancel();
    }
  }),

  sightCheck('a prompt shows translated buttons', ['prompt'], async (_, __, bench) => {
    const translation = translateDialogs((text) => `${text} ${AWKWARD}`);
    try {
      const { shown } = await show(bench, promptDialog('Say:', { title: TITLE }));
      for (const label of ['OK', 'Cancel'])
        await shown.getByRole('button', { name: `${label} ${AWKWARD}`, exact: true }).waitFor();
    } finally {
      translation.dispose();
    }
  }),

  sightCheck(
    'a progress dialog follows its reports, and closes when its work ends',
    ['progress'],
    async (_, __, bench) => {
      let end = (): void => {};
      const work = withProgress(
        'First',
        async (report) => {
          await setTimeout(1);
          report({ done: 1, total: 4, text: AWKWARD });
          await new Promise<void>((resolve) => (end = resolve));
        },
        { title: TITLE, delay: 0 },
      );
      try {
        const { shown } = await show(bench, work);
        await shown.getByText(AWKWARD, { exact: true }).waitFor();
        assert.equal(await shown.getByRole('progressbar').inputValue(), '25');
        end();
        await shown.waitFor({ state: 'hidden' });
      } finally {
        end();
      }
    },
  ),
];
