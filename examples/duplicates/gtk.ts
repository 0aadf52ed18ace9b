import { GtkEngine } from 'async-gui/gtk';
import type Gtk3 from 'node-gtk/types/Gtk-3.0.js';
import type Gtk4 from 'node-gtk/types/Gtk-4.0.js';
import { makeButtons, startApp } from './app.js';
import { COLUMNS, TITLE } from './text.js';

/** Builds the window, in GTK 3 or 4, and starts a scan. Gives the widgets by name. */
export async function showWindow(
  firstFolder: string,
  version?: 3 | 4,
): Promise<{ engine: GtkEngine; widgets: Record<string, object> }> {
  // The engine comes first, since its error says what to do if node-gtk is missing.
  const engine = new GtkEngine({ version });
  const { default: gi } = await import('node-gtk');
  // For all that is used here, GTK 3 differs only in how a widget is put into another.
  const Gtk = gi.require('Gtk', `${engine.version}.0` as '4.0');
  const [GObject, Pango] = [gi.require('GObject', '2.0'), gi.require('Pango', '1.0')];
  const fill = <Parent extends Gtk4.Box | Gtk4.Window | Gtk4.ScrolledWindow>(
    parent: Parent,
    ...children: Gtk4.Widget[]
  ): Parent => {
    for (const child of children) {
      if (engine.version === 3) (parent as unknown as Gtk3.Container).add(child as unknown as Gtk3.Widget);
      else if ('append' in parent) parent.append(child);
      else parent.setChild(child);
    }
    return parent;
  };

  const entry = new Gtk.Entry({ text: firstFolder, hexpand: true });
  const buttons = makeButtons((label) => new Gtk.Button({ label }));
  const [bar, status] = [new Gtk.ProgressBar(), new Gtk.Label({ xalign: 0, wrap: true })];

  const store = new Gtk.TreeStore();
  store.setColumnTypes(COLUMNS.map(() => GObject.TYPE_STRING));
  const table = new Gtk.TreeView({ model: store });
  const columns = COLUMNS.map((title, index) => {
    const column = new Gtk.TreeViewColumn({
      title,
      clickable: true,
      expand: index === 0,
      alignment: Math.sign(index),
      minWidth: 90,
    });
    const cell = new Gtk.CellRendererText(
      index === 0 ? { ellipsize: Pango.EllipsizeMode.MIDDLE } : { xalign: 1 },
    );
    column.packStart(cell, true);
    column.addAttribute(cell, 'text', index);
    table.appendColumn(column);
    return column;
  });

  const top = fill(
    new Gtk.Box({ spacing: 6 }),
    new Gtk.Label({ label: 'Folder' }),
    entry,
    ...Object.values(buttons),
  );
  const margins = { marginStart: 10, marginEnd: 10, marginTop: 10, marginBottom: 10 };
  const page = new Gtk.Box({ orientation: Gtk.Orientation.VERTICAL, spacing: 6, ...margins });
  const window = new Gtk.Window({ title: TITLE, defaultWidth: 790, defaultHeight: 440 });
  fill(window, fill(page, top, fill(new Gtk.ScrolledWindow({ vexpand: true }), table), bar, status));
  if (engine.version === 3) (window as unknown as Gtk3.Window).showAll();
  else window.present();

  const rows = new Map<string, Gtk4.TreeIter>();
  const setCells = (row: Gtk4.TreeIter, texts: string[]): void =>
    texts.forEach((text, column) => {
      const value = new GObject.Value();
      value.init(GObject.TYPE_STRING);
      value.setString(text);
      store.setValue(row, column, value);
    });
  const { scan, sortBy } = startApp(engine, {
    window,
    entry,
    buttons,
    enable: (name, isEnabled) => buttons[name].setSensitive(isEnabled),
    showStatus(text, fraction) {
      status.setText(text);
      bar.setFraction(fraction);
    },
    showHeadings: (titles) => titles.forEach((title, index) => columns[index]!.setTitle(title)),
    clearTable() {
      rows.clear();
      store.clear();
    },
    showGroup(id, cells, newPaths) {
      const row = rows.get(id) ?? store.append(null);
      setCells(row, cells);
      for (const path of newPaths) setCells(store.append(row), [path]);
      if (!rows.has(id)) table.expandRow(store.getPath(row), false);
      rows.set(id, row);
    },
  });
  entry.on('activate', scan);
  columns.forEach((column, index) => column.on('clicked', () => sortBy(index)));
  return { engine, widgets: { window, entry, ...buttons, table, status } };
}
