import type { Tcl } from './tcl.js';
import type { Widget } from './widget.js';

const TAG = 'AsyncGuiDialogParent';

/** Tk ties a dialog to its window only if that is shown. A window with the tag has it done when it appears. */
const ATTACH_ON_MAP = String.raw`apply {{parent} {
  foreach dialog [lsearch -all -inline -regexp [winfo children $parent] {\.__tk_(_messagebox|filedialog|choosedir|_form)$}] {
    if {[wm state $dialog] ne "normal"} continue
    wm transient $dialog $parent
    raise $dialog
  }
}} %W`;

function isShown(tcl: Tcl, window: string): boolean {
  return tcl.call('winfo', 'viewable', window) === '1';
}

/** The window that a dialog belongs to. */
export function parentWindow(tcl: Tcl, widget: object | undefined): string {
  const parent = tcl.call('winfo', 'toplevel', (widget as Widget | undefined) ?? '.');
  // In front of a window that has yet to appear, the dialog would end up behind it.
  if (!isShown(tcl, parent)) tcl.call('update', 'idletasks');
  return parent;
}

/** Says whether a dialog can be tied to the window now. If that is minimised or withdrawn, it is done later. */
export function attachToParent(tcl: Tcl, window: string): boolean {
  if (isShown(tcl, window)) return true;
  tcl.call('bind', TAG, '<Map>', ATTACH_ON_MAP);
  const tags = tcl.splitList(tcl.call('bindtags', window));
  if (!tags.includes(TAG)) tcl.call('bindtags', window, [TAG, ...tags]);
  return false;
}
