import { GtkEngine } from 'async-gui/gtk';
import type Gtk3 from 'node-gtk/types/Gtk-3.0.js';
import type Gtk4 from 'node-gtk/types/Gtk-4.0.js';
import { HEIGHT, type Point, type Ui, WIDTH } from './ui.js';

/** node-gtk binds Cairo by hand, so its generator does not see these methods. */
interface Cairo {
  setSourceRgb(red: number, green: number, blue: number): void;
  setLineWidth(width: number): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  paint(): void;
  stroke(): void;
}

type BoxProperties = Partial<Pick<Gtk4.Box, 'spacing' | 'homogeneous' | 'vexpand'>>;

/** What differs between GTK 3 and 4. */
interface Version {
  readonly Gtk: typeof Gtk3 | typeof Gtk4;
  append(box: object, child: object): void;
  createBox(orientation: 'HORIZONTAL' | 'VERTICAL', properties: BoxProperties): object;
  createWindow(page: object): { window: object; show(this: void): void };
  createArea(draw: (cairo: Cairo) => void): { queueDraw(): void };
}

const SIZE = { defaultWidth: WIDTH, defaultHeight: HEIGHT };

function gtk3(Gtk: typeof Gtk3): Version {
  return {
    Gtk,
    append: (box: Gtk3.Box, child: Gtk3.Widget) => box.add(child),
    createBox: (orientation, rest) => new Gtk.Box({ orientation: Gtk.Orientation[orientation], ...rest }),
    createWindow(page: Gtk3.Widget) {
      const window = new Gtk.Window(SIZE);
      window.add(page);
      return { window, show: () => window.showAll() };
    },
    createArea(draw) {
      const area = new Gtk.DrawingArea({ vexpand: true });
      area.on('draw', (cairo) => (draw(cairo as Cairo), true));
      return area;
    },
  };
}

function gtk4(Gtk: typeof Gtk4): Version {
  return {
    Gtk,
    append: (box: Gtk4.Box, child: Gtk4.Widget) => box.append(child),
    createBox: (orientation, rest) => new Gtk.Box({ orientation: Gtk.Orientation[orientation], ...rest }),
    createWindow(child: Gtk4.Widget) {
      const window = new Gtk.Window({ ...SIZE, child });
      return { window, show: () => window.present() };
    },
    createArea(draw) {
      const area = new Gtk.DrawingArea({ vexpand: true });
      area.setDrawFunc((_, cairo) => draw(cairo as Cairo));
      return area;
    },
  };
}

export async function createUi(major: 3 | 4): Promise<Ui> {
  const engine = new GtkEngine({ version: major });
  const { default: gi } = await import('node-gtk');
  gi.require('cairo');
  const version = major === 3 ? gtk3(gi.require('Gtk', '3.0')) : gtk4(gi.require('Gtk', '4.0'));
  const { Gtk } = version;
  const add = <W extends object>(parent: object, widget: W): W => (version.append(parent, widget), widget);

  const margins = { marginStart: 6, marginEnd: 6, marginTop: 6, marginBottom: 6 };
  const page = version.createBox('VERTICAL', { spacing: 6, ...margins });
  return {
    engine,
    page,
    ...version.createWindow(page),
    names: { text: 'label', title: 'title' },
    box(parent, direction, grows) {
      const homogeneous = direction === 'row';
      return add(
        parent,
        version.createBox(homogeneous ? 'HORIZONTAL' : 'VERTICAL', {
          spacing: 6,
          homogeneous,
          vexpand: grows,
        }),
      );
    },
    label: (parent) => add(parent, new Gtk.Label()),
    button: (parent) => add(parent, new Gtk.Button({ label: '' })),
    canvas(parent) {
      let lines: [Point, Point][] = [];
      const draw = (cairo: Cairo): void => {
        cairo.setSourceRgb(1, 1, 1);
        cairo.paint();
        cairo.setSourceRgb(0, 0, 0);
        cairo.setLineWidth(3);
        for (const [from, to] of lines) {
          cairo.moveTo(from.x, from.y);
          cairo.lineTo(to.x, to.y);
        }
        cairo.stroke();
      };
      const widget = add(parent, version.createArea(draw));
      return {
        widget,
        line: (from, to) => (lines.push([from, to]), widget.queueDraw()),
        clear: () => ((lines = []), widget.queueDraw()),
      };
    },
  };
}
