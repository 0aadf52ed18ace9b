// The members of a harness that the test driver can supply.
import { basename } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { AnyDialogAnswer, DialogKind } from '../engine/dialog-request.js';
import { Driver } from './driver/driver.js';
import type { Locator } from './driver/locator.js';
import type { Harness } from './harness.js';

const DIALOG_MEMBERS = [
  'answerDialog',
  'answerFolderDialog',
  'answerOpenFilesDialog',
  'answerPromptDialog',
  'answerChoiceDialog',
  'cancelProgressDialog',
] as const;

/** For each member that the driver supplies, the one that it makes it from. */
export const DRIVEN_BY: Partial<Record<keyof Harness, 'showWindow' | 'showBoard'>> = {
  ...Object.fromEntries(DIALOG_MEMBERS.map((member) => [member, 'showWindow'])),
  openWindow: 'showWindow',
  openWindowToClose: 'showWindow',
  openBoard: 'showBoard',
};

/** A file dialog may take a moment to look at a path that has been typed. */
const LOOK_UP_MS = 250;

export function dialogNamed(ui: Driver, title: string): Locator {
  return ui.getByRole('dialog', { name: title, exact: true });
}

/** It takes paths in its last field, or else begins a path when one is typed. Several files may have to be clicked. */
async function chooseFiles(ui: Driver, dialog: Locator, answer: string | readonly string[]): Promise<void> {
  const field = dialog.getByRole('textbox').last();
  const names = typeof answer === 'string' ? undefined : answer.map((path) => basename(path));
  if (await field.isVisible())
    await field.fill(names?.map((name) => `"${name}"`).join(' ') ?? (answer as string));
  else if (!names) {
    await ui.keyboard.type('/');
    await field.fill(answer as string);
  } else {
    for (const [index, name] of names.entries())
      await dialog.getByText(name, { exact: true }).click({ modifiers: index > 0 ? ['Control'] : [] });
    return dialog.getByRole('button', { name: /^Open/ }).click();
  }
  // In some dialogs, the first Enter only goes into a folder.
  for (let presses = 0; presses < 4; presses++) {
    await setTimeout(LOOK_UP_MS * 2 ** presses);
    if (!(await Driver.pressEnterInDialog(ui)) || !(await dialog.isVisible())) return;
  }
}

async function answerAsUser(
  ui: Driver,
  { kind, title }: { kind: DialogKind; title: string },
  answer: AnyDialogAnswer,
): Promise<void> {
  const dialog = dialogNamed(ui, title);
  const press = (label: string): Promise<void> =>
    dialog.getByRole('button', { name: new RegExp(`^${label}`) }).click();
  await dialog.waitFor();
  if (kind === 'message') return press('OK');
  if (kind === 'confirm') return press(answer ? 'Yes' : 'No');
  if (answer === undefined) return kind === 'choice' ? ui.keyboard.press('Escape') : press('Cancel');
  if (kind === 'choice') {
    const list = dialog.getByRole('listbox');
    if (!(await list.isVisible()))
      return dialog.getByRole('button', { name: answer as string, exact: true }).click();
    await list.selectOption(answer as string);
  } else if (kind === 'prompt') {
    const field = dialog.getByRole('textbox');
    if ((await field.inputValue()) !== answer) await field.fill(answer as string);
  } else return chooseFiles(ui, dialog, answer as string);
  return press('OK');
}

/** The harness, with the driver in the place of each member that it lacks. */
export function withDriver(harness: Harness, ui: Driver): Required<Harness> {
  const locate = (widget: object): Locator => Driver.locate(ui, widget);
  const openWindow: Harness['openWindow'] & Harness['openWindowToClose'] = (engine) => {
    const shown = harness.showWindow!(engine);
    return {
      click: () => locate(shown.button).click(),
      setText: (text: string) => locate(shown.field).fill(text),
      close: () => locate(shown.window).closeWindow(),
      ...shown,
    };
  };
  const openBoard: Harness['openBoard'] = (engine) => {
    const shown = harness.showBoard!(engine);
    return {
      press: (x, y) => ui.mouse.move(x, y).then(() => ui.mouse.down()),
      moveTo: (x, y) => ui.mouse.move(x, y),
      release: () => ui.mouse.up(),
      close: () => locate(shown.window).closeWindow(),
      ...shown,
    };
  };
  const answer = (
    _: unknown,
    dialog: { kind: DialogKind; title: string },
    given: AnyDialogAnswer,
  ): Promise<void> => answerAsUser(ui, dialog, given);
  const driven = {
    openWindow,
    openWindowToClose: openWindow,
    openBoard,
    ...Object.fromEntries(DIALOG_MEMBERS.map((member) => [member, answer])),
  };
  const own = Object.entries(harness).filter(([, member]) => member !== undefined);
  return { quitsWithLastWindow: true, ...driven, ...Object.fromEntries(own) } as unknown as Required<Harness>;
}
