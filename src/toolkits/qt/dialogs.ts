import { callSoon } from '../../core/event-sources.js';
import type { DialogAnswer, DialogRequest } from '../../engine/toolkit.js';
import type { NodeGui, QDialog, QFileDialog, QWidget } from './nodegui.js';
import type { Windows } from './windows.js';

// Values of Qt's enums, which NodeGui lets through as properties.
const [OK, YES, NO] = [0x400, 0x4000, 0x10000];
const ICONS = { info: 1, warning: 2, error: 3, question: 4 };
const PLAIN_TEXT = 0;
const FILE_MODES = { open: { acceptMode: 0, fileMode: 1 }, save: { acceptMode: 1, fileMode: 0 } };

function withProperties<T extends QDialog>(dialog: T, properties: object): T {
  for (const [name, value] of Object.entries(properties)) dialog.setProperty(name, value);
  return dialog;
}

function messageBox(qt: NodeGui, parent: QWidget, { kind, text, level = 'info' }: DialogRequest): QDialog {
  const looks =
    kind === 'confirm'
      ? { icon: ICONS.question, standardButtons: YES | NO }
      : { icon: ICONS[level], standardButtons: OK };
  return withProperties(new qt.QMessageBox(parent), { textFormat: PLAIN_TEXT, text, ...looks });
}

function fileDialog(
  qt: NodeGui,
  parent: QWidget,
  { kind, title, folder, name, filters = [] }: DialogRequest,
): QFileDialog {
  const filter = filters
    .map(({ name: label, extensions }) => {
      const patterns = extensions.map((extension) => (extension === '*' ? '*' : `*.${extension}`));
      return `${label.replace(/;+/g, ';')} (${patterns.join(' ')})`; // two semicolons would end the filter
    })
    .join(';;');
  // Qt takes a path that goes on past the folder as the suggested name.
  const dialog = new qt.QFileDialog(parent, title, `${folder}/${name ?? ''}`, filter);
  return withProperties(dialog, FILE_MODES[kind as 'open' | 'save']);
}

export function showDialog(
  qt: NodeGui,
  windows: Windows,
  request: DialogRequest,
  answer: (answer: DialogAnswer) => void,
): () => void {
  const window = (request.parent as QWidget | undefined)?.window() ?? windows.active;
  // NodeGui's file dialog takes its folder only together with a parent.
  const parent = window ?? new qt.QWidget();
  const chooser =
    request.kind === 'open' || request.kind === 'save' ? fileDialog(qt, parent, request) : undefined;
  const dialog = chooser ?? messageBox(qt, parent, request);
  windows.markAsDialog(dialog);
  dialog.setWindowTitle(request.title);
  // Not from the Hide event itself: Qt has yet to set the result, and goes on using the dialog after it.
  let isClosed = false;
  dialog.addEventListener('Hide', () => {
    callSoon(() => {
      if (isClosed) return;
      if (!dialog.native) return answer(undefined);
      if (dialog.isVisible()) return; // only minimised
      if (chooser) answer(dialog.result() === 0 ? undefined : chooser.selectedFiles()[0]);
      else answer(dialog.result() === OK || dialog.result() === YES);
    });
  });
  dialog.open();
  return () => {
    isClosed = true;
    if (dialog.native) dialog.hide();
    if (dialog.native) (window ? dialog : parent).deleteLater();
  };
}
