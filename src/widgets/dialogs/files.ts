import { resolve as absolute } from 'node:path';
import { inspect } from 'node:util';
import type { Awaitable } from '../../core/runtime/operation.js';
import type { FileFilter } from '../../engine/dialog-request.js';
import { type Check, checkOptions, checkString } from '../../util/check.js';
import { InvalidArgumentError } from '../../util/errors.js';
import { ask, DIALOG_CHECKS, type DialogOptions, textOf } from './ask.js';

/** The options of `openFileDialog`, `openFilesDialog` and `saveFileDialog`. */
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
  const shown = inspect(value, { breakLength: Infinity });
  throw new InvalidArgumentError(
    `${label} must be like [{ name: 'Text', extensions: ['txt'] }], with no dots in the extensions, but it is ${shown}.`,
  );
};
const FOLDER_CHECKS = { ...DIALOG_CHECKS, folder: checkString };
const FILE_CHECKS = { ...FOLDER_CHECKS, filters: checkFilters };

/** Asks for an existing file. Gives its absolute path, or `undefined` if the user cancels. */
export function openFileDialog(options: FileDialogOptions = {}): Awaitable<string | undefined> {
  checkOptions('openFileDialog()', options, FILE_CHECKS);
  return ask({ ...withFolder(options), kind: 'open' }, textOf);
}

/**
 * Asks for one or more existing files. Gives their absolute paths, or `undefined` if the user cancels.
 *
 * ```ts
 * for (const path of (yield* openFilesDialog()) ?? []) addPhoto(path);
 * ```
 */
export function openFilesDialog(options: FileDialogOptions = {}): Awaitable<string[] | undefined> {
  checkOptions('openFilesDialog()', options, FILE_CHECKS);
  return ask({ ...withFolder(options), kind: 'openFiles' }, (answer) =>
    typeof answer === 'object' && answer.length > 0 ? [...answer] : undefined,
  );
}

/** Asks where to save, and before replacing a file. Gives the absolute path, or `undefined`. It writes nothing. */
export function saveFileDialog(
  options: FileDialogOptions & { name?: string } = {},
): Awaitable<string | undefined> {
  checkOptions('saveFileDialog()', options, { ...FILE_CHECKS, name: checkString });
  return ask({ ...withFolder(options), kind: 'save' }, textOf);
}

/**
 * Asks for an existing folder. Gives its absolute path, or `undefined` if the user cancels. It starts in `folder`.
 *
 * ```ts
 * const target = yield* folderDialog({ title: 'Export to', folder: homedir() });
 * ```
 */
export function folderDialog(
  options: DialogOptions & { folder?: string } = {},
): Awaitable<string | undefined> {
  checkOptions('folderDialog()', options, FOLDER_CHECKS);
  return ask({ ...withFolder(options), kind: 'folder' }, textOf);
}

function withFolder(options: FileDialogOptions): FileDialogOptions {
  return { ...options, folder: absolute(options.folder ?? '') };
}
