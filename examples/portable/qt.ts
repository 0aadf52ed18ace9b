import type { QBoxLayout, QWidget } from '@nodegui/nodegui';
import { QtEngine } from 'async-gui/qt';
import { HEIGHT, type Point, type Ui, WIDTH } from './ui.js';

export async function createUi(): Promise<Ui> {
  const engine = new QtEngine();
  const qt = await import('@nodegui/nodegui');
  const layouts = new WeakMap<object, QBoxLayout>();
  const counts = new WeakMap<object, number>();

  function add<W extends QWidget>(parent: object, widget: W, grows = false): W {
    const index = counts.get(parent) ?? 0;
    counts.set(parent, index + 1);
    layouts.get(parent)!.insertWidget(index, widget, grows ? 1000 : 0);
    return widget;
  }

  function createBox(direction: 'row' | 'column', margin: number): QWidget {
    const box = new qt.QWidget();
    const layout = new qt.QBoxLayout(
      direction === 'row' ? qt.Direction.LeftToRight : qt.Direction.TopToBottom,
      box,
    );
    layout.setContentsMargins(margin, margin, margin, margin);
    layout.addStretch(1); // takes the room that no widget grows into
    layouts.set(box, layout);
    return box;
  }

  const window = createBox('column', 6);
  window.resize(WIDTH, HEIGHT);
  return {
    engine,
    window,
    page: window,
    names: { text: 'text', title: 'windowTitle' },
    box: (parent, direction, grows) => add(parent, createBox(direction, 0), grows),
    label(parent) {
      const label = new qt.QLabel();
      label.setTextFormat(qt.TextFormat.PlainText);
      label.setAlignment(qt.AlignmentFlag.AlignCenter);
      return add(parent, label);
    },
    button: (parent) => add(parent, new qt.QPushButton()),
    canvas(parent) {
      const widget = add(parent, new qt.QWidget(), true);
      let lines: [Point, Point][] = [];
      widget.addEventListener(qt.WidgetEventTypes.Paint, () => {
        const [painter, pen] = [new qt.QPainter(widget), new qt.QPen()];
        pen.setWidth(3);
        painter.fillRect(0, 0, widget.width(), widget.height(), new qt.QColor('white'));
        painter.setPen(pen);
        for (const [from, to] of lines) painter.drawLine(from.x, from.y, to.x, to.y);
        painter.end();
      });
      return {
        widget,
        line: (from, to) => (lines.push([from, to]), widget.update()),
        clear: () => ((lines = []), widget.update()),
      };
    },
    show: () => window.show(),
  };
}
