import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cancelled } from '../core/runtime/errors.js';
import type { Job } from '../core/runtime/job.js';
import type { Operation } from '../core/runtime/operation.js';
import type { AnyDialogAnswer, DialogKind } from '../engine/dialog-request.js';
import { NotSupportedError } from '../engine/errors.js';
import type { Toolkit } from '../engine/toolkit.js';
import { sleep } from '../time/sleep.js';
import { folderDialog, openFileDialog, openFilesDialog, saveFileDialog } from '../widgets/dialogs/files.js';
import { withProgress } from '../widgets/dialogs/progress.js';
import { choiceDialog, confirmDialog, messageDialog, promptDialog } from '../widgets/dialogs/questions.js';
import { translateDialogs } from '../widgets/dialogs/translate.js';
import { type Bench, type CheckDefinition, type Harness, NotApplicable } from './harness.js';
import { SETTLE_MS } from './pump-checks.js';

/** The member of a harness that answers each kind, and the hook that shows it. */
const ANSWERS = {
  message: ['answerDialog', 'showDialog'],
  confirm: ['answerDialog', 'showDialog'],
  open: ['answerDialog', 'showDialog'],
  save: ['answerDialog', 'showDialog'],
  folder: ['answerFolderDialog', 'showFolderDialog'],
  openFiles: ['answerOpenFilesDialog', 'showOpenFilesDialog'],
  prompt: ['answerPromptDialog', 'showPromptDialog'],
  choice: ['answerChoiceDialog', 'showChoiceDialog'],
  progress: ['cancelProgressDialog', 'showProgressDialog'],
} as const satisfies Record<DialogKind, [keyof Harness, keyof Toolkit]>;

/** Opens a dialog, has the harness answer it, and gives the result. `details` are for the harness to find its way. */
type Ask = (
  kind: DialogKind,
  make: (title: string) => Operation<unknown>,
  answer: AnyDialogAnswer,
  details?: object,
) => Promise<unknown>;

/** It means something in each toolkit's markup, mnemonics or language. */
export const AWKWARD = '<b>[exit] $x {a_b & "c"';

let shown = 0;

export function dialogCheck(
  name: string,
  kinds: DialogKind[],
  run: (ask: Ask, folder: string, bench: Bench) => Promise<void>,
): CheckDefinition {
  return {
    name,
    needs: kinds.map((kind) => ANSWERS[kind][0]),
    hooks: kinds.map((kind) => ANSWERS[kind][1]),
    async run(bench) {
      const { engine, harness, within } = bench;
      const ask: Ask = async (kind, make, answer, details) => {
        const title = `Dialog ${++shown}`;
        const { job } = await open(bench, make(title));
        const dialog = { kind, title, ...details };
        await within(
          'the dialog can be answered',
          harness[ANSWERS[kind][0]](engine, dialog as never, answer as never),
        );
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

/** Starts a job that opens a dialog. A hook that throws `NotSupportedError` declines the kind, and so the check. */
export async function open({ engine, within }: Bench, dialog: Operation<unknown>): Promise<{ job: Job }> {
  const job = engine.start(dialog);
  let failure: unknown;
  job.catch((error) => (failure = error));
  await within('a job goes on while the dialog is open', engine.start(sleep(SETTLE_MS)));
  if (failure instanceof NotSupportedError)
    throw new NotApplicable(`The toolkit declines the dialog: ${failure.message}`);
  if (failure) throw failure;
  assert.equal(job.state, 'started', 'The dialog ended before it was answered.');
  return { job };
}

/** If it stayed on the screen, it would keep the next dialog from its input, or give that a stray answer. */
async function openAndCancel(bench: Bench, dialog: Operation<unknown>): Promise<void> {
  (await open(bench, dialog)).job.cancel();
}

/** Gives the text "cancelled" if the user cancels the work. */
export function* endlessWork(title: string, prepare?: () => Operation<unknown>): Operation<string> {
  try {
    return yield* withProgress(
      AWKWARD,
      function* (report) {
        if (prepare) yield* prepare();
        for (let step = 0; ; step++) {
          report(step % 20 < 10 ? { done: step % 10, total: 10, text: `Step ${step}` } : { done: step });
          yield* sleep(20);
        }
      },
      { title, delay: 0 },
    );
  } catch (error) {
    if (error instanceof Cancelled) return 'cancelled';
    throw error;
  }
}

export const dialogChecks: CheckDefinition[] = [
  dialogCheck(
    'a message waits to be dismissed, and a confirmation gives its answer',
    ['message', 'confirm'],
    async (ask) => {
      assert.equal(
        await ask('message', (title) => messageDialog('<b>[exit] $x {', { title }), true),
        undefined,
      );
      for (const answer of [true, false])
        assert.equal(await ask('confirm', (title) => confirmDialog('Sure?', { title }), answer), answer);
    },
  ),

  dialogCheck(
    'file dialogs give a path, or nothing when they are dismissed',
    ['open', 'save'],
    async (ask, folder, bench) => {
      await openAndCancel(bench, openFileDialog({ folder }));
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
    },
  ),

  dialogCheck(
    'after a job with a dialog is cancelled, the next dialog works',
    ['confirm'],
    async (ask, _, bench) => {
      await openAndCancel(bench, confirmDialog('Never answered'));
      assert.equal(await ask('confirm', (title) => confirmDialog('Sure?', { title }), true), true);
    },
  ),

  dialogCheck(
    'a folder dialog gives a path, or nothing when it is dismissed',
    ['folder'],
    async (ask, folder, bench) => {
      const inner = join(folder, 'my photos');
      for (const path of [inner, join(folder, 'other')]) mkdirSync(path);
      await openAndCancel(bench, folderDialog({ folder }));
      for (const answer of [inner, undefined])
        assert.equal(await ask('folder', (title) => folderDialog({ title, folder }), answer), answer);
    },
  ),

  dialogCheck(
    'a dialog for several files gives all their paths, or nothing',
    ['openFiles'],
    async (ask, folder, bench) => {
      const make = (title: string): Operation<unknown> =>
        openFilesDialog({ title, folder, filters: [{ name: 'Text', extensions: ['txt'] }] });
      await openAndCancel(bench, make('Never answered'));
      const paths: string[] = [];
      for (const name of ['a b.txt', 'c.TXT']) {
        paths.push(join(folder, name));
        writeFileSync(paths.at(-1)!, '');
        assert.deepEqual(
          ((await ask('openFiles', make, [...paths])) as string[] | undefined)?.toSorted(),
          paths,
        );
      }
      assert.equal(await ask('openFiles', make, undefined), undefined);
    },
  ),

  dialogCheck(
    'a prompt gives its text, even an empty one, or nothing when it is dismissed',
    ['prompt'],
    async (ask, _, bench) => {
      await openAndCancel(bench, promptDialog('Never answered'));
      const kept = `${AWKWARD} é 😀 `;
      const cases = [
        ['old', 'New name 1', false],
        [kept, kept, false],
        ['', 'secret', true],
        ['old', '', false],
        ['old', undefined, false],
      ] as const;
      for (const [initial, answer, password] of cases) {
        const make = (title: string): Operation<unknown> =>
          promptDialog(AWKWARD, { title, initial, password });
        assert.equal(await ask('prompt', make, answer, { initial }), answer);
      }
    },
  ),

  dialogCheck(
    'a choice gives its label, among few or many, or nothing when it is dismissed',
    ['choice'],
    async (ask, _, bench) => {
      await openAndCancel(bench, choiceDialog('Never answered', ['a', 'b']));
      const many = Array.from({ length: 40 }, (_, index) => `${AWKWARD} ${index}`);
      for (const choices of [['Save', 'Cancel', AWKWARD], many]) {
        for (const answer of [choices[0], choices[2], undefined]) {
          const make = (title: string): Operation<unknown> => choiceDialog(AWKWARD, choices, { title });
          assert.equal(await ask('choice', make, answer, { choices }), answer);
        }
      }
    },
  ),

  dialogCheck(
    'a progress dialog lets its work end, and cancelling it stops the work',
    ['progress'],
    async (ask, _, bench) => {
      const job = bench.engine.start(withProgress('Brief', () => sleep(SETTLE_MS), { delay: 0 }));
      await bench.within('work goes on while the dialog is open', job);
      assert.equal(await ask('progress', endlessWork, undefined), 'cancelled');
    },
  ),

  dialogCheck(
    'a progress dialog steps aside for a question, and comes back',
    ['progress', 'confirm'],
    async (_, __, { engine, harness, within }) => {
      const question = { kind: 'confirm', title: `Dialog ${++shown}` } as const;
      let answer: boolean | undefined;
      const job = engine.start(
        endlessWork('Interrupted', function* () {
          yield* sleep(SETTLE_MS);
          answer = yield* confirmDialog('Go on?', { title: question.title });
        }),
      );
      await within('the work goes on', engine.start(sleep(2 * SETTLE_MS)));
      await within('the question can be answered', harness.answerDialog(engine, question, true));
      await within(
        'the answer arrives',
        engine.start(function* () {
          do yield* sleep(SETTLE_MS);
          while (answer === undefined);
        }),
      );
      await within(
        'the dialog can be cancelled',
        harness.cancelProgressDialog(engine, { kind: 'progress', title: 'Interrupted' }),
      );
      assert.deepEqual([answer, await within('the work stops', job)], [true, 'cancelled']);
    },
  ),

  dialogCheck('translated buttons keep their meaning', ['confirm', 'prompt'], async (ask) => {
    const translation = translateDialogs((text) => `${text} ${AWKWARD}`);
    try {
      assert.equal(await ask('confirm', (title) => confirmDialog('Sure?', { title }), true), true);
      for (const answer of ['text', undefined])
        assert.equal(await ask('prompt', (title) => promptDialog('Name:', { title }), answer), answer);
    } finally {
      translation.dispose();
    }
  }),
];
