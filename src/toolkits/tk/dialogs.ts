import type { DialogAnswer, DialogRequest } from '../../engine/toolkit.js';
import { ALLOW_TILDE, ATTACH_ON_MAP, WAIT_IN_COROUTINES } from './dialog-scripts.js';
import { TclError } from './errors.js';
import type { Tcl } from './tcl.js';
import type { TclOptions } from './values.js';
import type { Widget } from './widget.js';

function commandFor(request: DialogRequest): [string, TclOptions] {
  const { kind, text: message, level, folder: initialdir, name: initialfile, filters } = request;
  if (kind === 'message') return ['tk_messageBox', { message, icon: level, type: 'ok' }];
  if (kind === 'confirm') return ['tk_messageBox', { message, icon: 'question', type: 'yesno' }];
  const filetypes = filters?.map(({ name, extensions }) => [
    name,
    extensions.map((ending) => (ending === '*' ? '*' : `.${ending}`)),
  ]);
  return [kind === 'open' ? 'tk_getOpenFile' : 'tk_getSaveFile', { initialdir, initialfile, filetypes }];
}

function isShown(tcl: Tcl, window: string): boolean {
  return tcl.call('winfo', 'viewable', window) === '1';
}

function attachOnMap(tcl: Tcl, window: string): void {
  const tags = tcl.splitList(tcl.call('bindtags', window));
  if (!tags.includes('AsyncGuiDialogParent')) tcl.call('bindtags', window, ['AsyncGuiDialogParent', ...tags]);
}

export function showDialog(
  tcl: Tcl,
  request: DialogRequest,
  answer: (answer: DialogAnswer) => void,
): () => void {
  if (tcl.call('namespace', 'exists', '::async_gui') === '0')
    for (const script of [WAIT_IN_COROUTINES, ALLOW_TILDE, ATTACH_ON_MAP]) tcl.eval(script);
  const parent = tcl.call('winfo', 'toplevel', (request.parent as Widget | undefined) ?? '.');
  // In front of a window that has yet to appear, the dialog would end up behind it.
  if (!isShown(tcl, parent)) tcl.call('update', 'idletasks');
  // If it is still not shown, it is minimised or withdrawn.
  if (!isShown(tcl, parent)) attachOnMap(tcl, parent);
  let over = false;
  const done = tcl.callback((failed, result) => {
    done.dispose();
    if (over) return;
    over = true;
    const isQuestion = request.kind === 'message' || request.kind === 'confirm';
    answer(failed !== '0' ? undefined : isQuestion ? result !== 'no' : result || undefined);
    if (failed !== '0')
      throw new TclError(`Tk could not show the dialog: ${result}`, tcl.getVar('errorInfo'), []);
  });
  const [command, options] = commandFor(request);
  tcl.call('::async_gui::spawn', '::async_gui::show', done, command, {
    ...options,
    title: request.title,
    parent,
  });
  return () => {
    if (over || tcl.closed) return;
    over = true;
    tcl.call('::async_gui::dismiss');
  };
}
