import { KivyEngine, kw } from 'async-gui/kivy';
import { kivyWidgets, type Untyped } from '../python.js';
import { HEIGHT, type Point, type Ui, WIDTH } from './ui.js';

const LINE = { size_hint_y: null, height: 34 };

export function createUi(): Ui {
  const engine = new KivyEngine();
  const { BoxLayout, Button, GridLayout, Label, StencilView } = kivyWidgets(engine.python);
  const { Color, Line } = engine.python.import<Untyped>('kivy.graphics');
  const add = (parent: Untyped, widget: Untyped): Untyped => (parent.add_widget(widget), widget);
  // A vertical BoxLayout would keep its children at the bottom.
  const createColumn = (): Untyped => GridLayout(kw({ cols: 1, spacing: 4 }));

  const window = Object.assign(engine.window, { size: [WIDTH, HEIGHT] });
  return {
    engine,
    window,
    page: add(window, Object.assign(createColumn(), { padding: 4 })),
    names: { text: 'text', title: 'title' },
    box: (parent, direction) =>
      add(parent, direction === 'row' ? BoxLayout(kw({ spacing: 4 })) : createColumn()),
    label: (parent) => add(parent, Label(kw(LINE))),
    button: (parent) => add(parent, Button(kw(LINE))),
    canvas(parent) {
      const widget = add(parent, StencilView());
      const upwards = ({ x, y }: Point): number[] => [widget.x + x, widget.top - y];
      return {
        widget,
        line(from, to) {
          widget.canvas.add(Color(1, 1, 1));
          widget.canvas.add(Line(kw({ points: [from, to].flatMap(upwards), width: 1.5 })));
        },
        clear: () => widget.canvas.clear(),
      };
    },
    show() {},
  };
}
