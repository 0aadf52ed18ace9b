import { kw, WxEngine } from 'async-gui/wx';
import type { Untyped } from '../python.js';
import { HEIGHT, type Ui, WIDTH } from './ui.js';

export function createUi(): Ui {
  const engine = new WxEngine();
  const wx = engine.python.import<Untyped>('wx');

  function add(parent: Untyped, widget: Untyped, grows = false): Untyped {
    parent.GetSizer().Add(widget, Number(grows), wx.EXPAND | wx.ALL, 2);
    return widget;
  }

  function createBox(parent: object, direction: 'row' | 'column'): Untyped {
    const box = wx.Panel(parent);
    box.SetSizer(wx.BoxSizer(direction === 'row' ? wx.HORIZONTAL : wx.VERTICAL));
    return box;
  }

  const window = wx.Frame(null, kw({ size: [WIDTH, HEIGHT] }));
  return {
    engine,
    window,
    page: createBox(window, 'column'),
    names: { text: 'text', title: 'title' },
    box: (parent, direction, grows) => add(parent, createBox(parent, direction), grows),
    label: (parent) => add(parent, wx.StaticText(parent, kw({ style: wx.ALIGN_CENTER_HORIZONTAL }))),
    button: (parent) => add(parent, wx.Button(parent, kw({ label: ' ' }))),
    canvas(parent) {
      const widget = add(parent, wx.Window(parent), true);
      let lines: number[][] = [];
      widget.SetBackgroundColour('white');
      widget.Bind(wx.EVT_PAINT, () => {
        const context = wx.PaintDC(widget);
        context.DrawLineList(lines, wx.Pen('black', 3));
        engine.python.release(context); // it must not outlive the event
      });
      return {
        widget,
        line: (from, to) => (lines.push([from.x, from.y, to.x, to.y]), widget.Refresh()),
        clear: () => ((lines = []), widget.Refresh()),
      };
    },
    show: () => window.Show(),
  };
}
