import { GtkEngine } from 'async-gui/gtk';
import gi from 'node-gtk';
import { FRUITS, PEOPLE, SIZES, STEPS } from './data.js';

export function gtkForm(version) {
  const Gtk = gi.require('Gtk', `${version}.0`);
  const [GObject, Gio] = [gi.require('GObject'), gi.require('Gio')];
  const box = (orientation, children) => {
    const made = new Gtk.Box({ orientation });
    for (const child of children) made[version === 3 ? 'add' : 'append'](child);
    return made;
  };
  const holding = (holder, child) => (holder[version === 3 ? 'add' : 'setChild'](child), holder);
  const on = (widget, signal, handler) => (widget.on(signal, () => void handler()), widget);

  function menuBar(window, log) {
    if (version === 3) {
      const menu = (items, shell = new Gtk.Menu()) => (items.forEach((one) => shell.append(one)), shell);
      const item = (label, name) => on(new Gtk.MenuItem({ label }), 'activate', () => log(name));
      const cascade = (label, items) => new Gtk.MenuItem({ label, submenu: menu(items) });
      const items = [
        item('Open', 'open'),
        new Gtk.CheckMenuItem({ label: 'Wrap' }),
        cascade('Recent', [item('First', 'first')]),
      ];
      return menu([cascade('File', items)], new Gtk.MenuBar());
    }
    const actions = new Gio.SimpleActionGroup();
    for (const name of ['open', 'first'])
      actions.insert(on(Gio.SimpleAction.new(name, null), 'activate', () => log(name)));
    actions.insert(Gio.SimpleAction.newStateful('wrap', null, gi.require('GLib').Variant.newBoolean(false)));
    window.insertActionGroup('form', actions);
    const [bar, file, recent] = [new Gio.Menu(), new Gio.Menu(), new Gio.Menu()];
    recent.append('First', 'form.first');
    file.append('Open', 'form.open');
    file.append('Wrap', 'form.wrap');
    file.appendSubmenu('Recent', recent);
    bar.appendSubmenu('File', file);
    return Gtk.PopoverMenuBar.newFromModel(bar);
  }

  function treeView(titles, rows, log) {
    const store = new Gtk.ListStore();
    store.setColumnTypes(titles.map(() => GObject.TYPE_STRING));
    for (const row of rows) {
      const iter = store.append();
      row.forEach((text, column) => {
        const value = new GObject.Value();
        value.init(GObject.TYPE_STRING);
        value.setString(text);
        store.setValue(iter, column, value);
      });
    }
    const view = new Gtk.TreeView({ model: store });
    titles.forEach((title, index) => {
      const [column, cell] = [new Gtk.TreeViewColumn({ title, clickable: true }), new Gtk.CellRendererText()];
      column.packStart(cell, true);
      if (index === 0) column.addAttribute(cell, 'text', index);
      else
        column.setCellDataFunc(
          cell,
          (_column, _cell, model, iter) => void (cell.text = model.getValue(iter, index).getString()),
        );
      view.appendColumn(on(column, 'clicked', () => log('sort', title)));
    });
    return view;
  }

  function buildForm(_, log) {
    const window = new Gtk.Window({ title: 'Orders' });
    const button = (label, name) => on(new Gtk.Button({ label }), 'clicked', () => log(name));
    const size = version === 3 ? new Gtk.ComboBoxText() : Gtk.DropDown.newFromStrings(SIZES);
    if (version === 3) {
      for (const text of SIZES) size.appendText(text);
      size.setActive(0);
      on(size, 'changed', () => log('size', size.getActiveText()));
    } else on(size, 'notify::selected', () => log('size', SIZES[size.getSelected()]));
    const volume = Gtk.Scale.newWithRange(Gtk.Orientation.HORIZONTAL, 0, 100, 1);
    const fields = {
      Name: on(new Gtk.Entry({ hexpand: true }), 'activate', () => log('enter')),
      Secret: new Gtk.Entry({ visibility: false }),
      Notes: new Gtk.TextView({ heightRequest: 40 }),
      Size: size,
      Volume: on(volume, 'value-changed', () => log('volume', volume.getValue())),
      Done: new Gtk.ProgressBar({ fraction: 0.4, valign: Gtk.Align.CENTER }),
    };
    const grid = new Gtk.Grid();
    Object.entries(fields).forEach(([label, field], row) => {
      grid.attach(field, 1, row, 1, 1);
      grid.attach(new Gtk.Label({ label, ...(row === 1 && { mnemonicWidget: field }) }), 0, row, 1, 1);
    });

    const Radio = version === 3 ? Gtk.RadioButton : Gtk.CheckButton;
    const [red, blue] = [new Radio({ label: 'Red', active: true }), new Radio({ label: 'Blue' })];
    blue[version === 3 ? 'joinGroup' : 'setGroup'](red);
    const [add, locked, ghost, cover] = ['Add', 'Locked', 'Ghost', 'Over'].map((label) =>
      button(label, label.toLowerCase()),
    );
    locked.setSensitive(false);
    const overlay = holding(new Gtk.Overlay(), button('Under', 'under'));
    overlay.addOverlay(cover);
    const status = new Gtk.Label({ label: 'Ready' });

    const list = new Gtk.ListBox({ selectionMode: Gtk.SelectionMode.MULTIPLE, activateOnSingleClick: false });
    for (const label of FRUITS) list.insert(new Gtk.Label({ label }), -1);
    const pages = {
      List: on(list, 'row-activated', () => log('activate')),
      Table: treeView(['Who', 'Age'], PEOPLE, log),
      Long: box(
        1,
        STEPS.map((text) => button(text, text)),
      ),
    };
    const tabs = new Gtk.Notebook();
    for (const [label, page] of Object.entries(pages))
      tabs.appendPage(
        holding(new Gtk.ScrolledWindow({ minContentHeight: 120 }), page),
        new Gtk.Label({ label }),
      );

    const onKey = (key, state) => key === 0x73 && state & 4 && (log('shortcut'), true);
    if (version === 3) window.on('key-press-event', (event) => Boolean(onKey(event.keyval, event.state)));
    else {
      const keys = new Gtk.EventControllerKey();
      keys.on('key-pressed', (key, _code, state) => Boolean(onKey(key, state)));
      window.addController(keys);
    }
    const row = box(0, [new Gtk.CheckButton({ label: 'Urgent' }), red, blue, add, locked, overlay, ghost]);
    holding(window, box(1, [menuBar(window, log), grid, row, status, tabs]));
    window[version === 3 ? 'showAll' : 'present']();
    ghost.hide();
    return {
      add,
      setStatus: (text) => status.setText(text),
      unlock: () => locked.setSensitive(true),
      uncover: () => cover.hide(),
      showGhost: () => ghost.show(),
      block: version === 3 ? () => new Gtk.MessageDialog({ text: 'Blocking' }).run() : undefined,
    };
  }

  return { createEngine: (options) => new GtkEngine({ version, ...options }), buildForm };
}
