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
import { driver } from './engine.js';

const AWKWARD = '<b>a_b & [c] $d {';

export function testDialogs(kit, freshTitle) {
  async function open() {
    const engine = kit.createEngine();
    const widgets = kit.openWindow(engine, freshTitle());
    const ui = driver(engine);
    await ui.getByRole('window').waitFor();
    const dialog = ui.getByRole('dialog');
    const shows = (text) => dialog.getByText(text, { exact: true }).waitFor();
    return { ...widgets, engine, ui, dialog, shows };
  }

  // Windows labels its message box itself.
  test.skipIf(process.platform === 'win32')('a confirmation shows translated buttons', async () => {
    const { engine, dialog, shows } = await open();
    onTestFinished(translateDialogs((text) => `${text} ${AWKWARD}`).dispose);
    engine.start(confirmDialog('Sure?'));
    await shows('Sure?');
    expect((await dialog.getByRole('button').allTextContents()).toSorted()).toEqual([
      `No ${AWKWARD}`,
      `Yes ${AWKWARD}`,
    ]);
  });

  test('forms can be answered with the keyboard alone', async () => {
    const { engine, ui, shows } = await open();
    const many = Array.from({ length: 40 }, (_, index) => `Choice ${index}`);
    for (const [dialog, keys, answer] of [
      [promptDialog('Go', { initial: 'old' }), ['n', 'Enter'], 'n'],
      [promptDialog('Go'), ['Escape'], undefined],
      [choiceDialog('Go', ['a', 'b', 'c']), ['Tab', 'Tab', 'Enter'], 'c'],
      [choiceDialog('Go', many), ['ArrowDown', 'ArrowDown', 'Enter'], 'Choice 2'],
      [confirmDialog('Go'), ['Alt+N'], false],
    ]) {
      const job = engine.start(dialog);
      await shows('Go');
      for (const key of keys) await ui.keyboard.press(key);
      expect(await job).toBe(answer);
    }
  });

  test('a progress dialog ignores Enter, and is cancelled by its close button', async () => {
    const { engine, ui, dialog, shows } = await open();
    const job = engine.start(withProgress('First', () => sleepForever(), { delay: 10 }));
    await shows('First');
    await ui.keyboard.press('Enter');
    expect([await dialog.isVisible(), job.state]).toEqual([true, 'started']);
    await (kit.hasOneWindow ? ui.keyboard.press('Escape') : dialog.closeWindow());
    await expect.poll(() => job.state).toBe('cancelled');
    expect(engine.closed).toBe(false);
  });

  test('the close button can ask, save with progress, and then close the window', async () => {
    const { window, engine, ui, dialog, shows } = await open();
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
      await ui.getByRole('window').closeWindow();
      await shows(`Question ${round}`);
      await (answer ? dialog.getByRole('button', { name: answer }).click() : ui.keyboard.press('Escape'));
      await expect.poll(() => given).toHaveLength(round + 1);
    }
    await expect.poll(() => engine.closed).toBe(true);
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
