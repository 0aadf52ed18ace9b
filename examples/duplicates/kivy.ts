import { join } from 'node:path';
import { KivyEngine, kw } from 'async-gui/kivy';
import type { Untyped } from '../python.js';
import { type Group, isRunning, type Scan, startScanning, type View } from './scan.js';
import { cellsOf, COLUMNS, describe, largestFirst, nameOf } from './text.js';

/** The table is handed to Kivy whole, so during a scan that is done only this often. */
const REFRESH_MS = 200;

function rowsOf(group: Group): object[] {
  return [
    { name: nameOf(group), cells: cellsOf(group), indent: 0 },
    ...group.paths.map((name) => ({ name, cells: ['', '', ''], indent: 20 })),
  ];
}

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: KivyEngine; widgets: Record<string, object> } {
  const engine = new KivyEngine();
  const { Builder } = engine.python.import<Untyped>('kivy.lang');
  const page = Builder.load_file(join(import.meta.dirname, 'window.kv'));
  const { entry, scanButton, cancelButton, heading, table, bar, status } = page.ids;
  const window: Untyped = engine.window;
  entry.text = firstFolder;
  heading.cells = COLUMNS;
  window.size = [790, 440];
  window.set_title('Duplicate files');
  window.add_widget(page);

  let latest: Scan;
  let pending: { cancel(): void } | undefined;
  const showTable = (): void => {
    pending?.cancel();
    pending = undefined;
    table.data = largestFirst(latest).flatMap(rowsOf);
  };
  const view: View = {
    reset() {},
    showGroup() {
      if (latest.groups.length === 1) showTable();
      else pending ??= engine.clock.scheduleOnce(showTable, REFRESH_MS);
    },
    showProgress(scan) {
      latest = scan;
      status.text = describe(scan);
      bar.value = (100 * scan.done) / Math.max(1, scan.total);
      if (scan.state === 'hashing') return;
      cancelButton.disabled = !isRunning(scan);
      showTable();
    },
  };

  const { scan, cancel } = startScanning(engine, () => entry.text, view);
  scanButton.bind(kw({ on_release: scan }));
  entry.bind(kw({ on_text_validate: scan }));
  cancelButton.bind(kw({ on_release: cancel }));
  return { engine, widgets: { window, entry, scanButton, cancelButton, table, status } };
}
