import type { Form, FormButton, FormListener, ShownForm } from '../dialogs/form.js';
import { type Dialog, type Gi, type Widget, type Window, windowOf } from './gi.js';
import type { Windows } from './windows.js';

const MARGIN = 12;
const WIDTH = 380;
const LIST_HEIGHT = 220;
// Values of Pango's and GTK's enums.
const [ELLIPSIZE_MIDDLE, WRAP_WORD_CHAR, SELECTION_BROWSE, POLICY_NEVER, SHADOW_IN] = [2, 2, 2, 2, 1];

/** With no label, it is GTK's own word for `stock`. An underscore marks a shortcut, so a label's are doubled. */
export function buttonLabel(
  { GLib, version }: Gi,
  stock: string | undefined,
  label: string | undefined,
): string {
  return label?.replaceAll('_', '__') ?? GLib.dgettext(`gtk${version}0`, `_${stock}`);
}

/** Each button's response is its index. GTK has the one that accepts on the right. */
export function addButtons(gi: Gi, dialog: Dialog, buttons: readonly FormButton[]): Widget[] {
  const entries = [...buttons.entries()];
  if (buttons[0]?.stock) entries.reverse();
  return entries.map(([index, { stock, label }]) => dialog.addButton(buttonLabel(gi, stock, label), index));
}

/** Shows the dialog in front of its window. */
export function present(gi: Gi, windows: Windows, dialog: Dialog, widget: object | undefined): void {
  windows.markAsDialog(dialog);
  const parent = widget ? windowOf(widget as Widget) : windows.active;
  if (parent instanceof gi.Gtk.Window) dialog.setTransientFor(parent as Window);
  dialog.present();
}

export function showForm(gi: Gi, windows: Windows, form: Form, listener: FormListener): ShownForm {
  const { Gtk, version } = gi;
  const dialog = new Gtk.Dialog({ title: form.title, modal: true, resizable: Boolean(form.list) });
  const margins = { marginStart: MARGIN, marginEnd: MARGIN, marginTop: MARGIN, marginBottom: MARGIN };
  const page = new Gtk.Box({
    orientation: Gtk.Orientation.VERTICAL,
    spacing: MARGIN / 2,
    widthRequest: WIDTH,
    ...margins,
  });
  const add = <T extends Widget>(child: T, box = page): T => (
    box[version === 3 ? 'add' : 'append'](child),
    child
  );
  add(page, dialog.getContentArea());
  // The text of a progress dialog changes, and its size should not.
  const fitting = form.hasBar
    ? { ellipsize: ELLIPSIZE_MIDDLE, maxWidthChars: 1 }
    : { wrap: true, wrapMode: WRAP_WORD_CHAR, maxWidthChars: 50 };
  const label = add(new Gtk.Label({ label: form.text, xalign: 0, ...fitting }));
  const bar = form.hasBar ? add(new Gtk.ProgressBar({ pulseStep: 0.04 })) : undefined;
  const field =
    form.field &&
    add(
      new Gtk.Entry({ text: form.field.initial, visibility: !form.field.password, activatesDefault: true }),
    );
  const list =
    form.list && new Gtk.ListBox({ selectionMode: SELECTION_BROWSE, activateOnSingleClick: false });
  if (list) {
    for (const item of form.list!)
      list.insert(new Gtk.Label({ label: item, xalign: 0, marginStart: 6, ellipsize: ELLIPSIZE_MIDDLE }), -1);
    const frame = version === 3 ? { shadowType: SHADOW_IN } : { hasFrame: true };
    const scrolled = new Gtk.ScrolledWindow({
      hscrollbarPolicy: POLICY_NEVER,
      minContentHeight: LIST_HEIGHT,
      vexpand: true,
      ...frame,
    });
    add(scrolled)[version === 3 ? 'add' : 'setChild'](list);
    list.selectRow(list.getRowAtIndex(0));
    list.connect('row-activated', () => dialog.response(0));
  }
  const buttons = addButtons(gi, dialog, form.buttons);
  if (bar) buttons[0]!.setCanFocus(false);
  else dialog.setDefaultResponse(0);
  if (version === 3) page.showAll();
  dialog.connect('response', (response) =>
    listener(
      (response as number) < 0 ? undefined : (response as number),
      field?.getText() ?? list?.getSelectedRow()?.getIndex(),
    ),
  );
  present(gi, windows, dialog, form.parent);
  if (!bar) (field ?? list?.getRowAtIndex(0) ?? buttons[0]!).grabFocus();
  return {
    setText: (text) => label.setText(text),
    setFraction: (fraction) => (fraction === undefined ? bar!.pulse() : bar!.setFraction(fraction)),
    close: () => dialog.destroy(),
  };
}
