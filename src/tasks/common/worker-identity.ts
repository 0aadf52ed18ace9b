import { basename } from 'node:path';
import { watchAddons } from '../../platform/addons.js';
import { TaskImportError } from './errors.js';

// The mark is on globalThis, so that a second copy of the library in the same worker sees it too.
const MARK = Symbol.for('async-gui.worker');

/** The addons of GUI toolkits. In a second thread they crash the whole process. */
const TOOLKIT_ADDONS = { 'node_gtk.node': 'node-gtk', 'nodegui_core.node': '@nodegui/nodegui' };

/** These get the path of each addon that a worker thread has loaded into the program's process. */
export const addonListeners: Set<(path: string) => void> = new Set();

export function markAsWorker(): void {
  Reflect.set(globalThis, MARK, true);
  const refuseToolkit = (path: string): void => {
    const toolkit = Reflect.get(TOOLKIT_ADDONS, basename(path)) as string | undefined;
    if (toolkit) throw new TaskImportError(notInWorker(toolkit));
  };
  watchAddons({ before: refuseToolkit });
}

/** True in a thread or process that runs tasks. */
export function isWorker(): boolean {
  return MARK in globalThis;
}

export function notInWorker(toolkit: string): string {
  return `${toolkit} cannot be used in a worker. Keep task functions in a module that builds no window and imports no toolkit.`;
}
