import { BAR_STEPS, type Form, type FormButton, type FormListener, type ShownForm } from '../dialogs/form.js';
import { attachToParent, parentWindow } from './dialog-parent.js';
import { grab } from './grab.js';
import type { Tcl } from './tcl.js';

const WIDTH = '95m';
const PAD = '3m';
const LIST_ROWS = 10;
/** In characters. */
const [LEAST_LIST_WIDTH, MOST_LIST_WIDTH] = [45, 100];

/** Tk's own catalogs have these words, with a mark before the letter to underline. */
function labelOf(tcl: Tcl, { stock, label }: FormButton): string {
  return label ?? tcl.call('namespace', 'eval', '::tk', ['mc', `&${stock}`]).replace('&', '');
}

/** It is made of plain Tk commands, so the engine does not take it for one of the program's windows. */
export function showForm(tcl: Tcl, form: Form, listener: FormListener): ShownForm {
  const parent = parentWindow(tcl, form.parent);
  const top = `${parent === '.' ? '' : parent}.__tk__form`;
  const [page, label, input, row] = ['', '.label', '.input', '.row'].map((name) => `${top}.page${name}`) as [
    string,
    string,
    string,
    string,
  ];
  const exists = (): boolean => !tcl.closed && tcl.attempt(page, 'state');
  const read = (): string | number | undefined => {
    if (form.field) return tcl.call(input, 'get');
    return form.list && Number.parseInt(tcl.call(`${input}.list`, 'curselection'));
  };
  const press = tcl.callback((button) => (button ? listener(Number(button), read()) : listener(undefined)));

  tcl.call('toplevel', top, { class: 'Dialog' });
  tcl.call('wm', 'withdraw', top);
  tcl.call('wm', 'title', top, form.title);
  tcl.call('wm', 'resizable', top, Boolean(form.list), Boolean(form.list));
  tcl.call('wm', 'protocol', top, 'WM_DELETE_WINDOW', press);
  tcl.attempt('wm', 'attributes', top, '-type', 'dialog'); // only X11 has it
  tcl.call('ttk::frame', page, { padding: PAD });
  tcl.call('pack', page, { fill: 'both', expand: true });
  tcl.call('ttk::label', label, { text: form.text, wraplength: WIDTH });
  tcl.call('pack', label, { fill: 'x', pady: [0, '2m'] });
  tcl.call('ttk::frame', row);
  tcl.call('pack', row, { side: 'bottom', anchor: 'e', pady: [PAD, 0] });
  const focus = addInput(tcl, form, input, [press.name, 0]) ?? (form.hasBar ? top : `${row}.0`);
  tcl.call('raise', row); // last in the order of Tab

  form.buttons.forEach((button, index) => {
    const path = `${row}.${index}`;
    const isDefault = index === 0 && !form.hasBar;
    tcl.call('ttk::button', path, {
      text: labelOf(tcl, button),
      default: isDefault ? 'active' : 'normal',
      command: [press, index],
    });
    tcl.call('pack', path, { side: 'left', padx: [index === 0 ? 0 : '2m', 0] });
    for (const key of ['<Return>', '<KP_Enter>']) tcl.call('bind', path, key, '%W invoke; break');
    tcl.call('bind', path, '<Left>', 'focus [tk_focusPrev %W]');
    tcl.call('bind', path, '<Right>', 'focus [tk_focusNext %W]');
  });
  if (!form.hasBar) for (const key of ['<Return>', '<KP_Enter>']) tcl.call('bind', top, key, [press, 0]);
  tcl.call('bind', top, '<Escape>', press);

  const earlierFocus = tcl.call('focus');
  if (attachToParent(tcl, parent)) tcl.call('wm', 'transient', top, parent);
  tcl.call('::tk::PlaceWindow', top, 'widget', parent);
  const endGrab = grab(tcl, top);
  tcl.call('focus', focus);
  // As when Tcl code destroys it.
  tcl.call('bind', page, '<Destroy>', press);

  return {
    setText(text) {
      if (!exists()) return;
      tcl.call('wm', 'minsize', top, 1, tcl.call('winfo', 'height', top));
      tcl.call(label, 'configure', { text });
    },
    setFraction(fraction) {
      if (!exists()) return;
      if (fraction !== undefined)
        return void tcl.call(input, 'configure', { mode: 'determinate', value: fraction * BAR_STEPS });
      tcl.call(input, 'configure', { mode: 'indeterminate' });
      tcl.call(input, 'step', BAR_STEPS / 25);
    },
    close() {
      if (tcl.closed) return;
      tcl.attempt('bind', page, '<Destroy>', '');
      if (earlierFocus) tcl.attempt('focus', earlierFocus);
      endGrab();
      tcl.attempt('destroy', top);
      press.dispose();
    },
  };
}

/** Adds the field, the list or the bar. Gives the widget that takes the keys, if one does. */
function addInput(
  tcl: Tcl,
  { field, list, hasBar }: Form,
  path: string,
  accept: [string, number],
): string | undefined {
  if (hasBar) {
    tcl.call('ttk::progressbar', path, { length: WIDTH, maximum: BAR_STEPS, mode: 'indeterminate' });
    tcl.call('pack', path, { fill: 'x' });
  }
  if (field) {
    // An exported selection would give the text to every program on X11.
    tcl.call('ttk::entry', path, { width: 40, show: field.password ? '•' : '', exportselection: false });
    tcl.call(path, 'insert', 0, field.initial);
    tcl.call(path, 'selection', 'range', 0, 'end');
    tcl.call('pack', path, { fill: 'x' });
    return path;
  }
  if (!list) return undefined;
  const [box, scrollbar, sideways] = [`${path}.list`, `${path}.scrollbar`, `${path}.sideways`];
  tcl.call('ttk::frame', path);
  tcl.call('listbox', box, {
    width: 0, // as wide as its items
    height: Math.min(list.length, LIST_ROWS),
    exportselection: false,
    activestyle: 'none',
    yscrollcommand: [scrollbar, 'set'],
  });
  tcl.call('ttk::scrollbar', scrollbar, { command: [box, 'yview'] });
  for (const item of list) tcl.call(box, 'insert', 'end', item);
  tcl.call(box, 'selection', 'set', 0);
  tcl.call('bind', box, '<Double-ButtonRelease-1>', accept);
  const widthOf = (): number => Number(tcl.call('winfo', 'reqwidth', box));
  const needed = widthOf();
  tcl.call(box, 'configure', { width: MOST_LIST_WIDTH });
  if (widthOf() < needed) {
    tcl.call('ttk::scrollbar', sideways, { orient: 'horizontal', command: [box, 'xview'] });
    tcl.call(box, 'configure', { xscrollcommand: [sideways, 'set'] });
    tcl.call('pack', sideways, { side: 'bottom', fill: 'x' });
  } else {
    tcl.call(box, 'configure', { width: LEAST_LIST_WIDTH });
    if (widthOf() < needed) tcl.call(box, 'configure', { width: 0 });
  }
  tcl.call('pack', scrollbar, { side: 'right', fill: 'y' });
  tcl.call('pack', box, { fill: 'both', expand: true });
  tcl.call('pack', path, { fill: 'both', expand: true });
  return box;
}
