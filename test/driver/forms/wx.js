import { kw, WxEngine } from 'async-gui/wx';
import { FRUITS, PEOPLE, SIZES, STEPS } from './data.js';

export const createEngine = (options) => new WxEngine(options);

export function buildForm({ python }, log) {
  const wx = python.import('wx');
  const window = wx.Frame(null, kw({ title: 'Orders' }));
  const panel = wx.Panel(window);
  const on = (widget, event, handler) => (widget.Bind(event, (given) => void handler(given)), widget);
  const button = (parent, label, name = label.toLowerCase()) =>
    on(wx.Button(parent, kw({ label })), wx.EVT_BUTTON, () => log(name));
  const stack = (direction, parts) => {
    const sizer = wx.BoxSizer(direction);
    for (const part of parts) sizer.Add(part, 0, wx.EXPAND);
    return sizer;
  };

  const [bar, file, recent] = [wx.MenuBar(), wx.Menu(), wx.Menu()];
  const item = (menu, text, name) =>
    window.Bind(wx.EVT_MENU, () => void log(name), menu.Append(wx.ID_ANY, text));
  item(recent, 'First\tCtrl+S', 'first');
  item(file, '&Open', 'open');
  file.AppendCheckItem(wx.ID_ANY, 'Wrap');
  file.AppendSubMenu(recent, 'Recent');
  bar.Append(file, '&File');
  window.SetMenuBar(bar);
  const status = window.CreateStatusBar();
  status.SetStatusText('Ready');

  const fields = {
    Name: on(wx.TextCtrl(panel, kw({ style: wx.TE_PROCESS_ENTER })), wx.EVT_TEXT_ENTER, () => log('enter')),
    Secret: wx.TextCtrl(panel, kw({ style: wx.TE_PASSWORD })),
    Notes: wx.TextCtrl(panel, kw({ style: wx.TE_MULTILINE, size: [300, 50] })),
    Size: on(wx.Choice(panel, kw({ choices: SIZES })), wx.EVT_CHOICE, (event) =>
      log('size', event.GetString()),
    ),
    Volume: on(wx.Slider(panel), wx.EVT_SLIDER, (event) => log('volume', event.GetInt())),
    Done: wx.Gauge(panel, kw({ range: 5 })),
  };
  fields.Size.SetSelection(0);
  fields.Done.SetValue(2);
  // Each label is made after the fields, so the links that wx makes by itself are wrong.
  const grid = wx.FlexGridSizer(2);
  for (const [label, field] of Object.entries(fields)) {
    grid.Add(wx.StaticText(panel, kw({ label })));
    grid.Add(field, 0, wx.EXPAND);
  }

  const [add, locked, ghost] = ['Add', 'Locked', 'Ghost'].map((label) => button(panel, label));
  locked.Disable();
  ghost.Hide();
  const layers = wx.Panel(panel, kw({ size: [100, 36] }));
  const [, cover] = [button(layers, 'Under'), button(layers, 'Over')];
  const radios = [
    wx.RadioButton(panel, kw({ label: 'Red', style: wx.RB_GROUP })),
    wx.RadioButton(panel, kw({ label: 'Blue' })),
  ];
  const row = stack(wx.HORIZONTAL, [
    wx.CheckBox(panel, kw({ label: 'Urgent' })),
    ...radios,
    add,
    locked,
    layers,
    ghost,
  ]);

  const tabs = wx.Notebook(panel, kw({ size: [620, 180] }));
  const list = wx.ListBox(tabs, kw({ choices: FRUITS, style: wx.LB_EXTENDED }));
  const table = wx.ListCtrl(tabs, kw({ style: wx.LC_REPORT }));
  const columns = ['Who', 'Age'];
  for (const text of columns) table.AppendColumn(text);
  for (const person of PEOPLE) table.Append(person);
  const long = wx.ScrolledWindow(tabs);
  long.SetSizer(
    stack(
      wx.VERTICAL,
      STEPS.map((text) => button(long, text, text)),
    ),
  );
  long.SetScrollRate(10, 10);
  tabs.AddPage(
    on(list, wx.EVT_LISTBOX_DCLICK, () => log('activate')),
    'List',
  );
  tabs.AddPage(
    on(table, wx.EVT_LIST_COL_CLICK, (event) => log('sort', columns[event.GetColumn()])),
    'Table',
  );
  tabs.AddPage(long, 'Long');

  const page = stack(wx.VERTICAL, [grid, row, tabs]);
  panel.SetSizer(page);
  window.SetSize(640, 560);
  window.Show();
  return {
    add,
    shortcutLog: 'first',
    setStatus: (text) => status.SetStatusText(text),
    unlock: () => locked.Enable(),
    uncover: () => cover.Hide(),
    showGhost: () => (ghost.Show(), panel.Layout()),
    block: () => wx.MessageBox('Blocking'),
  };
}
