import { GtkEngine } from 'async-gui/gtk';
import { HEIGHT, type Point, type Ui, WIDTH } from './ui.js';

type Cairo = Record<string, (...args: number[]) => void>;

export async function createUi(version: 3 | 4): Promise<Ui> {
  const engine = new GtkEngine({ version });
  const { default: gi } = await import('node-gtk');
  const Gtk = gi.require('Gtk');
  const [append, setChild, show] =
    version === 3 ? ['add', 'add', 'showAll'] : ['append', 'setChild', 'present'];
  const add = <W>(parent: object, widget: W): W => (Reflect.get(parent, append).call(parent, widget), widget);

  const window = new Gtk.Window({ defaultWidth: WIDTH, defaultHeight: HEIGHT });
  const margins = { marginStart: 6, marginEnd: 6, marginTop: 6, marginBottom: 6 };
  const page = new Gtk.Box({ orientation: Gtk.Orientation.VERTICAL, spacing: 6, ...margins });
  window[setChild](page);
  return {
    engine,
    window,
    page,
    names: { text: 'label', title: 'title' },
    box(parent, direction, grows) {
      const orientation = Gtk.Orientation[direction === 'row' ? 'HORIZONTAL' : 'VERTICAL'];
      return add(
        parent,
        new Gtk.Box({ orientation, spacing: 6, homogeneous: direction === 'row', vexpand: grows }),
      );
    },
    label: (parent) => add(parent, new Gtk.Label()),
    button: (parent) => add(parent, new Gtk.Button({ label: '' })),
    canvas(parent) {
      const widget = add(parent, new Gtk.DrawingArea({ vexpand: true }));
      let lines: [Point, Point][] = [];
      const draw = (cairo: Cairo): void => {
        cairo['setSourceRgb']!(1, 1, 1);
        cairo['paint']!();
        cairo['setSourceRgb']!(0, 0, 0);
        cairo['setLineWidth']!(3);
        for (const [from, to] of lines) {
          cairo['moveTo']!(from.x, from.y);
          cairo['lineTo']!(to.x, to.y);
        }
        cairo['stroke']!();
      };
      gi.require('cairo');
      if (version === 3) widget.on('draw', (cairo: Cairo) => (draw(cairo), true));
      else widget.setDrawFunc((_: unknown, cairo: Cairo) => draw(cairo));
      return {
        widget,
        line: (from, to) => (lines.push([from, to]), widget.queueDraw()),
        clear: () => ((lines = []), widget.queueDraw()),
      };
    },
    show: () => window[show](),
  };
}
