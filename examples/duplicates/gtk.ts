import { GtkEngine } from 'async-gui/gtk';
import { type Group, isRunning, startScanning, type View } from './scan.js';
import { cellsOf, COLUMNS, describe, largestFirst, nameOf } from './text.js';

/** Builds the window, in GTK 3 or 4, and starts a scan. Gives the widgets by name. */
export async function showWindow(
  firstFolder: string,
  version?: 3 | 4,
): Promise<{ engine: GtkEngine; widgets: Record<string, object> }> {
  // The engine comes first, since its error says what to do if node-gtk is missing.
  const engine = new GtkEngine({ version });
  const { default: gi } = await import('node-gtk');
  const [Gtk, GObject] = [gi.require('Gtk'), gi.require('GObject')];
  const [append, setChild] = engine.version === 3 ? ['add', 'add'] : ['append', 'setChild'];
  const box = (properties: object, ...children: object[]): object => {
    const made = new Gtk.Box({ spacing: 6, ...properties });
    for (const child of children) made[append](child);
    return made;
  };

  const entry = new Gtk.Entry({ text: firstFolder, hexpand: true });
  const [scanButton, cancelButton] = ['Scan', 'Cancel'].map((label) => new Gtk.Button({ label }));
  const [bar, status] = [new Gtk.ProgressBar(), new Gtk.Label({ xalign: 0, wrap: true })];

  const store = new Gtk.TreeStore();
  store.setColumnTypes(['File', ...COLUMNS].map(() => GObject.TYPE_STRING));
  const table = new Gtk.TreeView({ model: store });
  ['File', ...COLUMNS].forEach((title, index) => {
    const column = new Gtk.TreeViewColumn({ title, expand: index === 0, alignment: Math.sign(index) });
    const cell = new Gtk.CellRendererText(index === 0 ? { ellipsize: 2 } : { xalign: 1 });
    column.packStart(cell, true);
    column.addAttribute(cell, 'text', index);
    table.appendColumn(column);
  });
  const scroller = new Gtk.ScrolledWindow({ vexpand: true });
  scroller[setChild](table);

  const margins = { marginStart: 10, marginEnd: 10, marginTop: 10, marginBottom: 10 };
  const top = box({}, new Gtk.Label({ label: 'Folder' }), entry, scanButton, cancelButton);
  const window = new Gtk.Window({ title: 'Duplicate files', defaultWidth: 790, defaultHeight: 440 });
  window[setChild](box({ orientation: Gtk.Orientation.VERTICAL, ...margins }, top, scroller, bar, status));
  window[engine.version === 3 ? 'showAll' : 'present']();

  const rows = new Map<Group, object>();
  const fill = (row: object, texts: string[]): void =>
    texts.forEach((text, column) => {
      const value = new GObject.Value();
      value.init(GObject.TYPE_STRING);
      value.setString(text);
      store.setValue(row, column, value);
    });
  const view: View = {
    reset() {
      rows.clear();
      store.clear();
    },
    showGroup(group) {
      const isNew = !rows.has(group);
      const row = rows.get(group) ?? store.append(null);
      rows.set(group, row);
      fill(row, [nameOf(group), ...cellsOf(group)]);
      for (const path of group.paths.slice(isNew ? 0 : -1)) fill(store.prepend(row), [path]);
      if (isNew) table.expandRow(store.getPath(row), false);
    },
    showProgress(scan) {
      status.setText(describe(scan));
      bar.setFraction(scan.done / Math.max(1, scan.total));
      if (scan.state === 'hashing') return;
      cancelButton.setSensitive(isRunning(scan));
      for (const group of largestFirst(scan)) store.moveBefore(rows.get(group), null);
    },
  };

  const { scan, cancel } = startScanning(engine, () => entry.text, view);
  scanButton.on('clicked', scan);
  entry.on('activate', scan);
  cancelButton.on('clicked', cancel);
  return { engine, widgets: { window, entry, scanButton, cancelButton, table, status } };
}
