// What the conformance suite cannot see of a real toolkit's dialogs.
import {
  choiceDialog,
  confirmClose,
  confirmDialog,
  promptDialog,
  sleep,
  sleepForever,
  translateDialogs,
  withProgress,
} from 'async-gui';
import { expect, onTestFinished, test } from 'vitest';
import { track } from './engine.js';
import { answerDialog, closeWindow, findWindow } from './window.js';

const AWKWARD = '<b>a_b & [c] $d {';

export function testDialogs(kit, freshTitle) {
  async function open() {
    const engine = track((onError) => kit.createEngine({ onError }));
    const title = freshTitle();
    const ui = kit.openWindow(engine, title);
    const ended = engine.run();
    await findWindow(title);
    const shows = (...texts) =>
      expect.poll(() => kit.shownTexts(engine, ui.window)).toEqual(expect.arrayContaining(texts));
    const titleOf = (dialog) => (kit.hasOneWindow ? title : dialog);
    return { ...ui, engine, title, ended, shows, titleOf };
  }

  test('texts, choices and translated buttons are shown as they are', async () => {
    const { engine, shows } = await open();
    onTestFinished(translateDialogs((text) => `${text} ${AWKWARD}`).dispose);
    const translated = (...texts) => texts.map((text) => `${text} ${AWKWARD}`);
    for (const [dialog, texts] of [
      // Windows labels its message box itself.
      ...(process.platform === 'win32' ? [] : [[confirmDialog('Sure?'), translated('Yes', 'No')]]),
      [promptDialog(AWKWARD), [AWKWARD, ...translated('OK', 'Cancel')]],
      [choiceDialog('Which?', ['One', AWKWARD]), ['Which?', 'One', AWKWARD]],
    ]) {
      const job = engine.start(dialog);
      await shows(...texts);
      job.cancel();
    }
  });

  test('a progress dialog follows its reports, ignores Return, and is cancelled by its close button', async () => {
    const { engine, shows, titleOf } = await open();
    let report;
    const job = engine.start(
      withProgress('First', (given) => ((report = given), sleepForever()), { title: 'Working', delay: 10 }),
    );
    await shows('First');
    await answerDialog({ kind: 'progress', title: titleOf('Working') }, true);
    report({ done: 1, total: 2, text: AWKWARD });
    await shows(AWKWARD);
    expect(job.state).toBe('started');
    await (kit.hasOneWindow ? answerDialog({ title: titleOf() }, undefined) : closeWindow('Working'));
    await expect.poll(() => job.state).toBe('cancelled');
    expect(engine.closed).toBe(false);
  });

  test('the close button can ask, save with progress, and then close the window', async () => {
    const { window, engine, title, ended, shows, titleOf } = await open();
    const [choices, given] = [['Save', 'Discard'], []];
    confirmClose(window, function* () {
      const choice = yield* choiceDialog(`Question ${given.length}`, choices, {
        title: 'Unsaved',
        parent: window,
      });
      if (choice === 'Save') yield* withProgress('Saving', () => sleep(100), { delay: 0, parent: window });
      given.push(choice);
      return choice !== undefined;
    });
    for (const [round, answer] of [undefined, 'Save'].entries()) {
      expect(engine.closed).toBe(false);
      await closeWindow(title);
      await shows(`Question ${round}`);
      await answerDialog({ kind: 'choice', title: titleOf('Unsaved'), choices }, answer);
      await expect.poll(() => given).toHaveLength(round + 1);
    }
    await ended;
    expect(given).toEqual([undefined, 'Save']);
  });

  test('destroying its window closes a form, and cancels the job', async () => {
    const { engine, shows } = await open();
    for (const make of [
      (parent) => promptDialog('Doomed', { parent }),
      (parent) => withProgress('Doomed', () => sleepForever(), { parent, delay: 0 }),
    ]) {
      const { window, button } = kit.openWindow(engine, freshTitle());
      const job = engine.start(make(button));
      kit.destroy(kit.hasOneWindow ? button : window);
      await expect.poll(() => job.state).toBe('cancelled');
    }
    engine.start(promptDialog('Next'));
    await shows('Next');
  });

  test('confirmClose names a widget that is no window', async () => {
    const { button } = await open();
    expect(() => confirmClose(button, () => true)).toThrow('takes a window');
  });
}
