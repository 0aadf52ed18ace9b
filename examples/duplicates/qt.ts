import type { QTreeWidgetItem } from '@nodegui/nodegui';
import { QtEngine } from 'async-gui/qt';
import { type Group, isRunning, startScanning, type View } from './scan.js';
import { cellsOf, COLUMNS, describe, largestFirst, nameOf } from './text.js';

/** NodeGui frees an item when its wrapper is collected, even if clear() has freed it already. So they are kept. */
const everyItem = new Set<QTreeWidgetItem>();

/** Builds the window and starts a scan. Gives the widgets by name. */
export async function showWindow(
  firstFolder: string,
): Promise<{ engine: QtEngine; widgets: Record<string, object> }> {
  // The engine comes first, since its error says what to do if NodeGui is missing.
  const engine = new QtEngine();
  const qt = await import('@nodegui/nodegui');

  const [caption, status] = [new qt.QLabel(), new qt.QLabel()];
  const [scanButton, cancelButton] = [new qt.QPushButton(), new qt.QPushButton()];
  const [entry, table, bar] = [new qt.QLineEdit(), new qt.QTreeWidget(), new qt.QProgressBar()];
  caption.setText('Folder');
  entry.setText(firstFolder);
  scanButton.setText('Scan');
  cancelButton.setText('Cancel');
  status.setTextFormat(qt.TextFormat.PlainText);
  status.setWordWrap(true);
  table.setHeaderLabels(['File', ...COLUMNS]);
  [500, 70, 85, 85].forEach((width, column) => table.setColumnWidth(column, width));

  const window = new qt.QWidget();
  const page = new qt.QBoxLayout(qt.Direction.TopToBottom, window);
  const top = new qt.QBoxLayout(qt.Direction.LeftToRight);
  page.addLayout(top);
  for (const widget of [caption, entry, scanButton, cancelButton]) top.addWidget(widget);
  for (const widget of [table, bar, status]) page.addWidget(widget);
  window.setWindowTitle('Duplicate files');
  window.resize(790, 440);
  window.show();

  const rows = new Map<Group, QTreeWidgetItem>();
  const showPaths = (group: Group, paths: string[]): void => {
    const row = rows.get(group) ?? new qt.QTreeWidgetItem(table, [nameOf(group)]);
    rows.set(group, row);
    everyItem.add(row);
    cellsOf(group).forEach((text, column) => row.setText(column + 1, text));
    for (const path of paths) row.addChild(new qt.QTreeWidgetItem([path]));
    row.setExpanded(true);
  };
  const view: View = {
    reset() {
      rows.clear();
      table.clear();
    },
    showGroup: (group) => showPaths(group, group.paths.slice(rows.has(group) ? -1 : 0)),
    showProgress(scan) {
      status.setText(describe(scan));
      bar.setRange(0, Math.max(1, scan.total));
      bar.setValue(scan.done);
      if (scan.state === 'hashing') return;
      cancelButton.setEnabled(isRunning(scan));
      view.reset();
      for (const group of largestFirst(scan)) showPaths(group, group.paths);
    },
  };

  const { scan, cancel } = startScanning(engine, () => entry.text(), view);
  scanButton.addEventListener('clicked', scan);
  entry.addEventListener('returnPressed', scan);
  cancelButton.addEventListener('clicked', cancel);
  return { engine, widgets: { window, entry, scanButton, cancelButton, table, status } };
}
