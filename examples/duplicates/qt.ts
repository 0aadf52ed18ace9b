import type { QPushButton, QTreeWidgetItem } from '@nodegui/nodegui';
import { QtEngine } from 'async-gui/qt';
import { makeButtons, startApp } from './app.js';
import { COLUMNS, TITLE } from './text.js';

const [CELL_WIDTH, SCROLLBAR_WIDTH] = [90, 18];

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
  const makeButton = (label: string): QPushButton => {
    const button = new qt.QPushButton();
    button.setText(label);
    return button;
  };
  const buttons = makeButtons(makeButton);
  const [entry, table, bar] = [new qt.QLineEdit(), new qt.QTreeWidget(), new qt.QProgressBar()];
  caption.setText('Folder');
  entry.setText(firstFolder);
  bar.setRange(0, 100);
  status.setTextFormat(qt.TextFormat.PlainText);
  status.setWordWrap(true);
  // NodeGui passes on no clicks from a tree's own header, so buttons stand in for it.
  const headings = COLUMNS.map(makeButton);
  table.setHeaderHidden(true);
  table.setColumnCount(COLUMNS.length);
  for (const column of [1, 2, 3]) {
    headings[column]!.setFixedWidth(CELL_WIDTH + (column === 3 ? SCROLLBAR_WIDTH : 0));
    table.setColumnWidth(column, CELL_WIDTH - (column === 3 ? SCROLLBAR_WIDTH : 0));
  }
  table.addEventListener(qt.WidgetEventTypes.Resize, () =>
    table.setColumnWidth(0, table.width() - 3 * CELL_WIDTH - SCROLLBAR_WIDTH),
  );

  const window = new qt.QWidget();
  const page = new qt.QBoxLayout(qt.Direction.TopToBottom, window);
  for (const widgets of [[caption, entry, ...Object.values(buttons)], headings]) {
    const row = new qt.QBoxLayout(qt.Direction.LeftToRight);
    page.addLayout(row);
    if (widgets === headings) row.setSpacing(0);
    for (const widget of widgets) row.addWidget(widget);
  }
  for (const widget of [table, bar, status]) page.addWidget(widget);
  window.setWindowTitle(TITLE);
  window.resize(790, 440);
  window.show();

  const rows = new Map<string, QTreeWidgetItem>();
  const { scan, sortBy } = startApp(engine, {
    window,
    entry,
    buttons,
    enable: (name, isEnabled) => buttons[name].setEnabled(isEnabled),
    showStatus(text, fraction) {
      status.setText(text);
      bar.setValue(Math.floor(100 * fraction));
    },
    showHeadings: (titles) => titles.forEach((title, column) => headings[column]!.setText(title)),
    clearTable() {
      rows.clear();
      table.clear();
    },
    showGroup(id, cells, newPaths) {
      const row = rows.get(id) ?? new qt.QTreeWidgetItem(table);
      cells.forEach((text, column) => row.setText(column, text));
      for (const path of newPaths) row.addChild(new qt.QTreeWidgetItem([path]));
      if (!rows.has(id)) row.setExpanded(true);
      rows.set(id, row);
      everyItem.add(row);
    },
  });
  entry.addEventListener('returnPressed', scan);
  headings.forEach((heading, column) => heading.addEventListener('clicked', () => sortBy(column)));
  return { engine, widgets: { window, entry, ...buttons, headings, table, status } };
}
