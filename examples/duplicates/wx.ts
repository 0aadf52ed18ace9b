import { sleep } from 'async-gui';
import { kw, WxEngine } from 'async-gui/wx';
import type { Untyped } from '../python.js';
import { type Group, isRunning, type Scan, startScanning, type View } from './scan.js';
import { cellsOf, COLUMNS, describe, largestFirst, nameOf } from './text.js';

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: WxEngine; widgets: Record<string, object> } {
  const engine = new WxEngine();
  const wx = engine.python.import<Untyped>('wx');
  const { TreeListCtrl } = engine.python.import<Untyped>('wx.dataview');

  const window = wx.Frame(null, kw({ title: 'Duplicate files', size: [790, 440] }));
  const panel = wx.Panel(window);
  const caption = wx.StaticText(panel, kw({ label: 'Folder' }));
  const entry = wx.TextCtrl(panel, kw({ value: firstFolder, style: wx.TE_PROCESS_ENTER }));
  const [scanButton, cancelButton] = ['Scan', 'Cancel'].map((label) => wx.Button(panel, kw({ label })));
  const [table, bar] = [TreeListCtrl(panel), wx.Gauge(panel)];
  const status = wx.StaticText(panel, kw({ label: ' ', style: wx.ST_NO_AUTORESIZE | wx.ST_ELLIPSIZE_END }));
  ['File', ...COLUMNS].forEach((title, column) => table.AppendColumn(title, column === 0 ? 500 : 85));

  const [page, top] = [wx.BoxSizer(wx.VERTICAL), wx.BoxSizer(wx.HORIZONTAL)];
  for (const widget of [caption, entry, scanButton, cancelButton])
    top.Add(widget, Number(widget === entry), wx.ALIGN_CENTER_VERTICAL | wx.ALL, 2);
  for (const part of [top, table, bar, status]) page.Add(part, Number(part === table), wx.EXPAND | wx.ALL, 4);
  panel.SetSizer(page);
  window.Show();

  const rows = new Map<Group, object>();
  const showPaths = (group: Group, paths: string[]): void => {
    const row = rows.get(group) ?? table.AppendItem(table.GetRootItem(), nameOf(group));
    rows.set(group, row);
    cellsOf(group).forEach((text, column) => table.SetItemText(row, column + 1, text));
    for (const path of paths) table.AppendItem(row, path);
    table.Expand(row);
  };
  const showStatus = (scan: Scan): void => {
    status.SetLabelText(describe(scan));
    bar.SetValue(Math.round((100 * scan.done) / Math.max(1, scan.total)));
  };
  // Each row takes several calls of Python, so a long table is filled over several frames.
  const showSorted = engine.async(
    function* (scan: Scan) {
      cancelButton.Enable(isRunning(scan));
      view.reset();
      for (const [index, group] of largestFirst(scan).entries()) {
        if (index % 50 === 49) yield* sleep(0);
        showPaths(group, group.paths);
      }
      showStatus(scan);
    },
    { overlap: 'restart' },
  );
  const view: View = {
    reset() {
      rows.clear();
      table.DeleteAllItems();
    },
    showGroup: (group) => showPaths(group, group.paths.slice(rows.has(group) ? -1 : 0)),
    showProgress(scan) {
      if (scan.state === 'hashing') showStatus(scan);
      else if (!engine.closed) showSorted(scan);
    },
  };

  const { scan, cancel } = startScanning(engine, () => entry.GetValue(), view);
  scanButton.Bind(wx.EVT_BUTTON, scan);
  entry.Bind(wx.EVT_TEXT_ENTER, scan);
  cancelButton.Bind(wx.EVT_BUTTON, cancel);
  return { engine, widgets: { window, entry, scanButton, cancelButton, table, status } };
}
