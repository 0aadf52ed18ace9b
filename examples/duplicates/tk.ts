import { TkEngine, type Widget } from 'async-gui/tk';
import { makeButtons, startApp } from './app.js';
import { COLUMNS, TITLE } from './text.js';

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: TkEngine; widgets: Record<string, Widget> } {
  const engine = new TkEngine();
  const { root, tcl } = engine;
  if (tcl.call('tk', 'windowingsystem') === 'x11') tcl.call('ttk::style', 'theme', 'use', 'clam');
  tcl.call('ttk::style', 'configure', 'TProgressbar', { background: '#4a84c4' });
  root.wm('title', TITLE);
  const page = root.create('ttk::frame', { padding: 10 }).pack({ fill: 'both', expand: true });

  const top = page.create('ttk::frame').pack({ fill: 'x' });
  top.create('ttk::label', { text: 'Folder' }).pack({ side: 'left' });
  const entry = top.create('ttk::entry').pack({ side: 'left', fill: 'x', expand: true, padx: [6, 0] });
  entry.call('insert', 0, firstFolder);
  const buttons = makeButtons((text) =>
    top.create('ttk::button', { text }).pack({ side: 'left', padx: [6, 0] }),
  );

  const status = page.create('ttk::label', { width: 1 }).pack({ side: 'bottom', fill: 'x' });
  status.bind('<Configure>', ({ width }) => status.configure({ wraplength: width }));
  const bar = page
    .create('ttk::progressbar', { maximum: 1 })
    .pack({ side: 'bottom', fill: 'x', pady: [0, 6] });

  const middle = page.create('ttk::frame').pack({ fill: 'both', expand: true, pady: 8 });
  const table = middle.create('ttk::treeview', { columns: COLUMNS.slice(1), height: 14 });
  const scrollbar = middle
    .create('ttk::scrollbar', { command: [table, 'yview'] })
    .pack({ side: 'right', fill: 'y' });
  table.configure({ yscrollcommand: [scrollbar, 'set'] }).pack({ fill: 'both', expand: true });

  const { scan, sortBy } = startApp(engine, {
    window: root,
    entry,
    buttons,
    enable: (name, isEnabled) => buttons[name].configure({ state: isEnabled ? 'normal' : 'disabled' }),
    showStatus(text, value) {
      status.configure({ text });
      bar.configure({ value });
    },
    showHeadings: (titles) => titles.forEach((text, column) => table.call('heading', `#${column}`, { text })),
    clearTable: () => table.call('delete', table.call('children', '')),
    showGroup(id, [name, ...values], newPaths) {
      if (table.call('exists', id) === '0') table.call('insert', '', 'end', { id, open: true });
      table.call('item', id, { text: name, values });
      for (const text of newPaths) table.call('insert', id, 'end', { text });
    },
  });
  entry.bind('<Return>', scan);
  for (const column of COLUMNS.keys()) {
    const anchor = column === 0 ? 'w' : 'e';
    table.call('heading', `#${column}`, { anchor, command: () => sortBy(column) });
    table.call('column', `#${column}`, { anchor, width: column === 0 ? 490 : 90, stretch: column === 0 });
  }
  return { engine, widgets: { entry, ...buttons, table, status } };
}
