import { kw, WxEngine } from 'async-gui/wx';
import type { Untyped } from '../python.js';
import { makeButtons, startApp } from './app.js';
import { COLUMNS, TITLE } from './text.js';

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: WxEngine; widgets: Record<string, object> } {
  const engine = new WxEngine();
  const wx = engine.python.import<Untyped>('wx');
  const { EVT_DATAVIEW_COLUMN_HEADER_CLICK, TreeListCtrl } = engine.python.import<Untyped>('wx.dataview');

  const window = wx.Frame(null, kw({ title: TITLE, size: [790, 440] }));
  const panel = wx.Panel(window);
  const caption = wx.StaticText(panel, kw({ label: 'Folder' }));
  const entry = wx.TextCtrl(panel, kw({ value: firstFolder, style: wx.TE_PROCESS_ENTER }));
  const buttons = makeButtons((label) => wx.Button(panel, kw({ label })));
  const [table, bar] = [TreeListCtrl(panel), wx.Gauge(panel)];
  const status = wx.StaticText(panel, kw({ label: ' ', style: wx.ST_NO_AUTORESIZE | wx.ST_ELLIPSIZE_END }));
  for (const [column, title] of COLUMNS.entries()) table.AppendColumn(title, column === 0 ? 490 : 90);
  const view = table.GetDataView();

  const [page, top] = [wx.BoxSizer(wx.VERTICAL), wx.BoxSizer(wx.HORIZONTAL)];
  for (const widget of [caption, entry, ...Object.values(buttons)])
    top.Add(widget, Number(widget === entry), wx.ALIGN_CENTER_VERTICAL | wx.ALL, 2);
  for (const part of [top, table, bar, status]) page.Add(part, Number(part === table), wx.EXPAND | wx.ALL, 4);
  panel.SetSizer(page);
  window.Show();

  const rows = new Map<string, object>();
  const { scan, sortBy } = startApp(engine, {
    window,
    entry,
    buttons,
    enable: (name, isEnabled) => buttons[name].Enable(isEnabled),
    showStatus(text, fraction) {
      status.SetLabelText(text);
      bar.SetValue(Math.floor(100 * fraction));
    },
    showHeadings: (titles) => titles.forEach((title, column) => view.GetColumn(column).SetTitle(title)),
    clearTable() {
      rows.clear();
      table.DeleteAllItems();
    },
    showGroup(id, cells, newPaths) {
      const row = rows.get(id) ?? table.AppendItem(table.GetRootItem(), '');
      cells.forEach((text, column) => table.SetItemText(row, column, text));
      for (const path of newPaths) table.AppendItem(row, path);
      if (!rows.has(id)) table.Expand(row);
      rows.set(id, row);
    },
  });
  entry.Bind(wx.EVT_TEXT_ENTER, scan);
  view.Bind(EVT_DATAVIEW_COLUMN_HEADER_CLICK, (click: Untyped) =>
    sortBy(click.GetDataViewColumn().GetModelColumn()),
  );
  return { engine, widgets: { window, entry, ...buttons, table, status } };
}
