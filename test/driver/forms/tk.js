// Each file here builds the same form from its toolkit's own widgets. `log` hears of what the form's handlers do.
import { TkEngine } from 'async-gui/tk';
import { FRUITS, PEOPLE, SIZES, STEPS } from './data.js';

export const createEngine = (options) => new TkEngine(options);

export function buildForm({ root, tcl }, log) {
  root.wm('title', 'Orders');
  const bar = root.create('menu');
  const file = bar.create('menu', { tearoff: false });
  const recent = file.create('menu', { tearoff: false });
  recent.call('add', 'command', { label: 'First', command: () => log('first') });
  file.call('add', 'command', { label: 'Open', accelerator: 'Ctrl+O', command: () => log('open') });
  file.call('add', 'checkbutton', { label: 'Wrap', variable: tcl.variable(false) });
  file.call('add', 'cascade', { label: 'Recent', menu: recent });
  bar.call('add', 'cascade', { label: 'File', menu: file });
  root.configure({ menu: bar });
  root.bind('<Control-s>', () => log('shortcut'));

  // The fields are made before their labels, so only the layout says which belongs to which.
  const grid = root.create('ttk::frame').pack({ fill: 'x' });
  const fields = {
    Name: grid.create('ttk::entry'),
    Secret: grid.create('entry', { show: '*' }),
    Notes: grid.create('text', { width: 30, height: 2 }),
    Size: grid.create('ttk::combobox', { values: SIZES, state: 'readonly' }),
    Volume: grid.create('ttk::scale', { to: 100, command: (value) => log('volume', Number(value)) }),
    Done: grid.create('ttk::progressbar', { maximum: 5, value: 2 }),
  };
  Object.entries(fields).forEach(([text, field], row) => {
    field.grid({ row, column: 1, sticky: 'ew' });
    grid.create('ttk::label', { text }).grid({ row, column: 0 });
  });
  fields.Name.bind('<Return>', () => log('enter'));
  fields.Size.call('current', 0);
  fields.Size.bind('<<ComboboxSelected>>', () => log('size', fields.Size.call('get')));

  const row = root.create('frame').pack();
  const put = (kind, options) => row.create(kind, options).pack({ side: 'left' });
  const colour = tcl.variable('Red');
  put('ttk::checkbutton', { text: 'Urgent', variable: tcl.variable(false) });
  put('ttk::radiobutton', { text: 'Red', value: 'Red', variable: colour });
  put('radiobutton', { text: 'Blue', value: 'Blue', variable: colour });
  const add = put('ttk::button', { text: 'Add', command: () => log('add') });
  const locked = put('button', { text: 'Locked', state: 'disabled', command: () => log('locked') });
  const under = put('ttk::button', { text: 'Under', command: () => log('under') });
  const cover = row.create('ttk::button', { text: 'Over' }).place({ in: under, relwidth: 1, relheight: 1 });
  const ghost = row.create('ttk::button', { text: 'Ghost', command: () => log('ghost') });
  const status = root.create('ttk::label', { text: 'Ready' }).pack();

  const tabs = root.create('ttk::notebook').pack({ fill: 'both' });
  const page = (text, kind, options) => {
    const widget = tabs.create(kind, options);
    tabs.call('add', widget, { text });
    return widget;
  };
  const list = page('List', 'listbox', { height: 6, selectmode: 'extended', exportselection: false });
  list.call('insert', 'end', ...FRUITS);
  list.bind('<Double-1>', () => log('activate'));
  const table = page('Table', 'ttk::treeview', { columns: ['Who', 'Age'], show: 'headings', height: 5 });
  for (const text of ['Who', 'Age']) table.call('heading', text, { text, command: () => log('sort', text) });
  for (const values of PEOPLE) table.call('insert', '', 'end', { values });
  const canvas = page('Long', 'canvas', { height: 100 });
  const column = canvas.create('frame');
  for (const text of STEPS) column.create('ttk::button', { text, command: () => log(text) }).pack();
  canvas.call('create', 'window', 0, 0, { window: column, anchor: 'nw' });
  column.bind('<Configure>', () => canvas.configure({ scrollregion: canvas.call('bbox', 'all') }));

  return {
    add,
    setStatus: (text) => status.configure({ text }),
    unlock: () => locked.configure({ state: 'normal' }),
    uncover: () => cover.destroy(),
    showGhost: () => ghost.pack(),
    block: () => tcl.call('tk_messageBox', { message: 'Blocking' }),
  };
}
