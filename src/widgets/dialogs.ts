import { resolve as absolute } from 'node:path';
import { type Check, checkOneOf, checkOptions, checkString } from '../core/check.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import { callSoon } from '../core/event-sources.js';
import { getOrAdd } from '../core/get-or-add.js';
import type { Awaitable } from '../core/operation.js';
import { currentFiber } from '../core/running.js';
import {
  checkWidget,
  type DialogAnswer,
  type DialogRequest,
  type FileFilter,
  hook,
  type Toolkit,
  toolkitOf,
} from '../engine/toolkit.js';
import { askingUser } from '../tasks/executors/task-run.js';
import { AwaitableDialog } from './awaitable-dialog.js';
import { whileAlive } from './while-alive.js';

/** The options of every dialog. */
export interface DialogOptions {
  /** The window's title. */
  title?: string;
  /** A widget of the window that the dialog belongs to. If it is destroyed, the wait throws `Cancelled`. */
  parent?: object;
}

/** The options of `openFileDialog` and `saveFileDialog`. */
export interface FileDialogOptions extends DialogOptions {
  /** Where it starts. Default: the working directory. */
  folder?: string;
  /** The kinds of file that it offers. Default: all files. */
  filters?: readonly FileFilter[];
}

const checkFilters: Check = (value, label) => {
  const isFilter = (filter: Partial<FileFilter> | undefined): boolean =>
    typeof filter?.name === 'string' &&
    Array.isArray(filter.extensions) &&
    filter.extensions.length > 0 &&
    filter.extensions.every(
      (extension) => typeof extension === 'string' && /^(?:\*|[^\s.*?;()][^\s*?;()]*)$/.test(extension),
    );
  if (Array.isArray(value) && value.every(isFilter)) return;
  throw new InvalidArgumentError(
    `${label} must be like [{ name: 'Text', extensions: ['txt'] }], with no dots, but it is ${show(value)}.`,
  );
};
const COMMON = { title: checkString, parent: () => {} };
const FILE = { ...COMMON, folder: checkString, filters: checkFilters };

/**
 * Shows a message, and waits until it is dismissed. Other jobs go on meanwhile, and cancelling closes it.
 *
 * ```ts
 * yield* messageDialog('The disk is full.', { level: 'error' });
 * ```
 */
export function messageDialog(
  text: string,
  options: DialogOptions & { level?: 'info' | 'warning' | 'error' } = {},
): Awaitable<void> {
  checkString(text, 'The text of messageDialog()');
  checkOptions('messageDialog()', options, { ...COMMON, level: checkOneOf('info', 'warning', 'error') });
  return dialog(
    { ...options, kind: 'message', text, title: options.title ?? 'Message', level: options.level ?? 'info' },
    () => {},
  );
}

/** Asks a question with Yes and No. Gives true for Yes, and false for No or for closing the dialog. */
export function confirmDialog(text: string, options: DialogOptions = {}): Awaitable<boolean> {
  checkString(text, 'The text of confirmDialog()');
  checkOptions('confirmDialog()', options, COMMON);
  return dialog(
    { ...options, kind: 'confirm', text, title: options.title ?? 'Confirm' },
    (answer) => answer === true,
  );
}

/** Asks for an existing file. Gives its absolute path, or `undefined` if the user cancels. */
export function openFileDialog(options: FileDialogOptions = {}): Awaitable<string | undefined> {
  checkOptions('openFileDialog()', options, FILE);
  return fileDialog('open', options.title ?? 'Open', options);
}

/** Asks where to save, and before replacing a file. Gives the absolute path, or `undefined`. It writes nothing. */
export function saveFileDialog(
  options: FileDialogOptions & { name?: string } = {},
): Awaitable<string | undefined> {
  checkOptions('saveFileDialog()', options, { ...FILE, name: checkString });
  return fileDialog('save', options.title ?? 'Save', options);
}

function fileDialog(
  kind: 'open' | 'save',
  title: string,
  options: FileDialogOptions,
): Awaitable<string | undefined> {
  const request = { ...options, kind, title, folder: absolute(options.folder ?? '') };
  return dialog(request, (answer) => (typeof answer === 'string' ? answer : undefined));
}

/** Dialogs are modal, so each toolkit shows one at a time. The first of its queue is the one that is open. */
const queues = new WeakMap<Toolkit, (() => void)[]>();

function dialog<T>(request: DialogRequest, read: (answer: DialogAnswer) => T): Awaitable<T> {
  const { kind } = request;
  const label = `${kind}${kind === 'open' || kind === 'save' ? 'File' : ''}Dialog`;
  return new AwaitableDialog<T>(label, request.parent, (resolve, reject) => {
    const { environment } = currentFiber();
    const toolkit = toolkitOf(environment);
    const showDialog = hook(toolkit, 'showDialog', 'A dialog');
    const queue = getOrAdd(queues, toolkit, () => []);
    let opened = false;
    let close: (() => void) | undefined;

    const open = (): void => {
      if (opened) return;
      opened = true;
      try {
        close = showDialog(request, (answer) => resolve(read(answer)));
      } catch (error) {
        reject(error);
      }
    };
    const begin = (): (() => void) => {
      askingUser.add(environment);
      if (queue.push(open) === 1) open();
      return () => {
        queue.splice(queue.indexOf(open), 1);
        // Later, since the next one's job may be about to be cancelled as well.
        if (queue.length > 0) callSoon(() => queue[0]?.());
        else askingUser.delete(environment);
        close?.();
      };
    };
    if (request.parent === undefined) return begin();
    checkWidget(toolkit, request.parent, 'The option "parent"');
    return whileAlive(toolkit, request.parent, reject, begin);
  });
}
