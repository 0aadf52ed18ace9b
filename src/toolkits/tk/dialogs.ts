import type { DialogAnswer, DialogRequest } from '../../engine/toolkit.js';
import { canStartNode } from '../../tasks/common/runtime.js';
import { type DialogOutcome, showWindowsDialog } from '../windows/dialogs.js';
import { ALLOW_TILDE, ATTACH_ON_MAP, WAIT_IN_COROUTINES } from './dialog-scripts.js';
import { TclError } from './errors.js';
import { grab } from './grab.js';
import type { Tcl } from './tcl.js';
import type { TclOptions } from './values.js';
import type { Widget } from './widget.js';
import type { WidgetTree } from './widget-tree.js';

/** Outside X11, the usual commands wait in a loop that nothing can end. These are what they stand for on X11. */
const SCRIPTED = {
  tk_messageBox: ['::tk::MessageBox'],
  tk_getOpenFile: ['::tk::dialog::file::', 'open'],
  tk_getSaveFile: ['::tk::dialog::file::', 'save'],
};

function commandFor(request: DialogRequest): [keyof typeof SCRIPTED, TclOptions] {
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

/** `done` gets the answer, or the reason why the dialog could not be shown. */
type Show = (
  tcl: Tcl,
  request: DialogRequest,
  parent: string,
  done: (outcome: DialogOutcome) => void,
) => () => void;

const showScripted: Show = (tcl, request, parent, done) => {
  if (tcl.call('namespace', 'exists', '::async_gui') === '0')
    for (const script of [WAIT_IN_COROUTINES, ALLOW_TILDE, ATTACH_ON_MAP]) tcl.eval(script);
  // It is minimised or withdrawn.
  if (!isShown(tcl, parent)) attachOnMap(tcl, parent);
  const onEnd = tcl.callback((failed, result) => {
    onEnd.dispose();
    const isQuestion = request.kind === 'message' || request.kind === 'confirm';
    done(
      failed !== '0'
        ? { problem: result, trace: tcl.getVar('errorInfo') }
        : { answer: isQuestion ? result !== 'no' : result || undefined },
    );
  });
  const [command, options] = commandFor(request);
  const words = tcl.call('tk', 'windowingsystem') === 'x11' ? [command] : SCRIPTED[command];
  tcl.call('::async_gui::spawn', '::async_gui::show', onEnd, ...words, {
    ...options,
    title: request.title,
    parent,
  });
  return () => void (tcl.closed || tcl.call('::async_gui::dismiss'));
};

/** It is never shown. Its grab keeps the mouse from all windows, where Windows disables only the dialog's owner. */
const GRABBER = '.async_gui_grabber';

const showNative: Show = (tcl, request, parent, done) => {
  const owner = Number(tcl.call('wm', 'frame', parent));
  const close = showWindowsDialog(
    { ...request, parent: undefined, owner },
    (outcome) => (release(), done(outcome)),
  );
  tcl.call('frame', GRABBER);
  const endGrab = grab(tcl, GRABBER);
  const release = (): void => void (tcl.closed || (endGrab(), tcl.attempt('destroy', GRABBER)));
  return () => (release(), close());
};

export function showDialog(
  { tcl, report }: WidgetTree,
  request: DialogRequest,
  answer: (answer: DialogAnswer) => void,
): () => void {
  const parent = tcl.call('winfo', 'toplevel', (request.parent as Widget | undefined) ?? '.');
  // In front of a window that has yet to appear, the dialog would end up behind it.
  if (!isShown(tcl, parent)) tcl.call('update', 'idletasks');
  let over = false;
  const show = process.platform === 'win32' && canStartNode() ? showNative : showScripted;
  const close = show(tcl, request, parent, (outcome) => {
    if (over) return;
    over = true;
    answer(outcome.answer);
    if (outcome.problem !== undefined)
      report(new TclError(`Tk could not show the dialog: ${outcome.problem}`, outcome.trace ?? '', []));
  });
  return () => {
    if (over) return;
    over = true;
    close();
  };
}
