import { TkEngine, type Widget } from 'async-gui/tk';
import { type Group, isRunning, startScanning, type View } from './scan.js';
import { cellsOf, COLUMNS, describe, largestFirst, nameOf } from './text.js';

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: TkEngine; widgets: Record<string, Widget> } {
  const engine = new TkEngine();
  const { root, tcl } = engine;
  if (tcl.call('tk', 'windowingsystem') === 'x11') tcl.call('ttk::style', 'theme', 'use', 'clam');
  tcl.call('ttk::style', 'configure', 'TProgressbar', { background: '#4a84c4' });
  root.wm('title', 'Duplicate files');
  const page = root.create('ttk::frame', { padding: 10 }).pack({ fill: 'both', expand: true });

  const folder = tcl.variable(firstFolder);
  const top = page.create('ttk::frame').pack({ fill: 'x' });
  top.create('ttk::label', { text: 'Folder' }).pack({ side: 'left' });
  const entry = top
    .create('ttk::entry', { textvariable: folder })
    .pack({ side: 'left', fill: 'x', expand: true, padx: 6 });
  const scanButton = top.create('ttk::button', { text: 'Scan' }).pack({ side: 'left', padx: [0, 6] });
  const cancelButton = top.create('ttk::button', { text: 'Cancel' }).pack({ side: 'left' });

  const status = page.create('ttk::label', { width: 1 }).pack({ side: 'bottom', fill: 'x' });
  status.bind('<Configure>', ({ width }) => status.configure({ wraplength: width }));
  const bar = page.create('ttk::progressbar').pack({ side: 'bottom', fill: 'x', pady: [0, 6] });

  const middle = page.create('ttk::frame').pack({ fill: 'both', expand: true, pady: 8 });
  const table = middle.create('ttk::treeview', { columns: COLUMNS, height: 14 });
  const scrollbar = middle
    .create('ttk::scrollbar', { command: [table, 'yview'] })
    .pack({ side: 'right', fill: 'y' });
  table.configure({ yscrollcommand: [scrollbar, 'set'] }).pack({ fill: 'both', expand: true });
  table.call('heading', '#0', { text: 'File', anchor: 'w' });
  table.call('column', '#0', { width: 500 });
  for (const column of COLUMNS) {
    table.call('heading', column, { text: column, anchor: 'e' });
    table.call('column', column, { width: 85, anchor: 'e', stretch: false });
  }

  const addPath = (group: Group, text: string): string => table.call('insert', group.hash, 0, { text });
  const view: View = {
    reset: () => table.call('delete', table.call('children', '')),
    showGroup(group) {
      const { hash, paths } = group;
      if (paths.length === 2) {
        table.call('insert', '', 'end', { id: hash, text: nameOf(group), open: true });
        addPath(group, paths[0]!);
      }
      addPath(group, paths.at(-1)!);
      table.call('item', hash, { values: cellsOf(group) });
    },
    showProgress(scan) {
      status.configure({ text: describe(scan) });
      bar.configure({ maximum: Math.max(1, scan.total), value: scan.done });
      if (scan.state === 'hashing') return;
      cancelButton.configure({ state: isRunning(scan) ? 'normal' : 'disabled' });
      table.call(
        'children',
        '',
        largestFirst(scan).map(({ hash }) => hash),
      );
    },
  };

  const { scan, cancel } = startScanning(engine, () => folder.value, view);
  scanButton.configure({ command: scan });
  entry.bind('<Return>', scan);
  cancelButton.configure({ command: cancel });
  return { engine, widgets: { entry, scanButton, cancelButton, table, status } };
}
