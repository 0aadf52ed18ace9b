import { TkEngine, type Widget } from 'async-gui/tk';
import { HEIGHT, type Ui, WIDTH } from './ui.js';

export function createUi(): Ui {
  const engine = new TkEngine();
  const { root, tcl } = engine;
  if (tcl.call('tk', 'windowingsystem') === 'x11') tcl.call('ttk::style', 'theme', 'use', 'clam');
  root.wm('geometry', `${WIDTH}x${HEIGHT}`);
  const page = root.create('ttk::frame', { padding: 4 }).pack({ fill: 'both', expand: true });
  const rows = new WeakSet<object>();

  // Tk shows a widget only inside its parent, so all are children of the page, and are laid out elsewhere.
  function add(parent: object, widget: Widget, grows = false): Widget {
    const side = rows.has(parent) ? 'left' : 'top';
    return widget.pack({ in: parent as Widget, side, fill: 'both', expand: grows, padx: 2, pady: 2 });
  }

  return {
    engine,
    window: root,
    page,
    names: { text: 'text', title: 'title' },
    box(parent, direction, grows) {
      const box = add(parent, page.create('ttk::frame'), grows);
      if (direction === 'row') rows.add(box);
      if (grows) tcl.call('pack', 'propagate', box, false); // so that columns stay equally wide
      return box;
    },
    label: (parent) => add(parent, page.create('ttk::label', { anchor: 'center' })),
    button: (parent) => add(parent, page.create('ttk::button')),
    canvas(parent) {
      const widget = add(parent, page.create('canvas', { background: 'white', highlightthickness: 0 }), true);
      return {
        widget,
        line: (from, to) =>
          widget.call('create', 'line', from.x, from.y, to.x, to.y, { width: 3, capstyle: 'round' }),
        clear: () => widget.call('delete', 'all'),
      };
    },
    show() {},
  };
}
