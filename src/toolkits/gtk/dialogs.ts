import type { DialogAnswer, DialogRequest } from '../../engine/toolkit.js';
import { type Dialog, type FileChooser, type Gi, type Widget, type Window, windowOf } from './gi.js';
import type { Windows } from './windows.js';

function messageBox({ Gtk }: Gi, { kind, title, text, level = 'info' }: DialogRequest): Dialog {
  const asks = kind === 'confirm';
  const dialog = new Gtk.MessageDialog({
    title,
    text,
    messageType: Gtk.MessageType[asks ? 'QUESTION' : level.toUpperCase()],
    buttons: Gtk.ButtonsType[asks ? 'YES_NO' : 'OK'],
    modal: true,
  });
  dialog.setDefaultResponse(Gtk.ResponseType[asks ? 'YES' : 'OK']!);
  return dialog;
}

function fileChooser(
  { Gtk, Gio, version }: Gi,
  { kind, title, folder, name, filters = [] }: DialogRequest,
): FileChooser {
  const dialog = new Gtk.FileChooserDialog({
    title,
    action: Gtk.FileChooserAction[kind.toUpperCase()],
    modal: true,
  });
  dialog.addButton('_Cancel', Gtk.ResponseType.CANCEL!);
  dialog.addButton(kind === 'open' ? '_Open' : '_Save', Gtk.ResponseType.ACCEPT!);
  dialog.setDefaultResponse(Gtk.ResponseType.ACCEPT!);
  dialog.setDoOverwriteConfirmation?.(true);
  dialog.setCurrentFolder(version === 3 ? folder : Gio.File.newForPath(folder!));
  if (name) dialog.setCurrentName(name);
  for (const { name: label, extensions } of filters) {
    const filter = new Gtk.FileFilter();
    filter.setName(label);
    for (const extension of extensions) filter.addPattern(extension === '*' ? '*' : `*.${extension}`);
    dialog.addFilter(filter);
  }
  return dialog;
}

export function showDialog(
  gi: Gi,
  windows: Windows,
  request: DialogRequest,
  answer: (answer: DialogAnswer) => void,
): () => void {
  const { OK, YES, ACCEPT } = gi.Gtk.ResponseType;
  const parent = request.parent ? windowOf(request.parent as Widget) : windows.active;
  const chooser = request.kind === 'open' || request.kind === 'save' ? fileChooser(gi, request) : undefined;
  const dialog = chooser ?? messageBox(gi, request);
  windows.markAsDialog(dialog);
  if (parent instanceof gi.Gtk.Window) dialog.setTransientFor(parent as Window);
  dialog.connect('response', (response) => {
    if (chooser) answer((response === ACCEPT && chooser.getFile()?.getPath()) || undefined);
    else answer(response === OK || response === YES);
  });
  dialog.present();
  return () => dialog.destroy();
}
