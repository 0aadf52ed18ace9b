import { join } from 'node:path';
import { KivyEngine, kw } from 'async-gui/kivy';
import { kivyWidgets, type Untyped } from '../python.js';
import { makeButtons, startApp } from './app.js';
import { TITLE } from './text.js';

/** The table is handed to Kivy whole, so while it grows that is done only this often. */
const REFRESH_MS = 200;

/** Builds the window and starts a scan. Gives the widgets by name. */
export function showWindow(firstFolder: string): { engine: KivyEngine; widgets: Record<string, object> } {
  const engine = new KivyEngine();
  const { Builder } = engine.python.import<Untyped>('kivy.lang');
  const page = Builder.load_file(join(import.meta.dirname, 'window.kv'));
  const { top, entry, heading, table, bar, status } = page.ids;
  const { Button } = kivyWidgets(engine.python);
  const buttons = makeButtons((text) => Button(kw({ text, size_hint_x: null, width: '110dp' })));
  for (const button of Object.values(buttons)) top.add_widget(button);
  const headings: Untyped[] = [...heading.children].toReversed();
  const window: Untyped = engine.window;
  entry.text = firstFolder;
  window.size = [790, 440];
  window.set_title(TITLE);
  window.add_widget(page);

  /** For each group, its own row and then those of its paths. */
  const rows = new Map<string, { cells: string[]; indent: number }[]>();
  let pending: { cancel(): void } | undefined;
  const showTable = (): void => {
    pending?.cancel();
    pending = undefined;
    table.data = [...rows.values()].flat();
  };
  const { scan, sortBy } = startApp(engine, {
    window,
    entry,
    buttons,
    enable: (name, isEnabled) => (buttons[name].disabled = !isEnabled),
    showStatus(text, fraction) {
      status.text = text;
      bar.value = 100 * fraction;
      if (pending && buttons.cancel.disabled) showTable();
    },
    showHeadings: (titles) => titles.forEach((title, column) => (headings[column].text = title)),
    clearTable() {
      rows.clear();
      showTable();
    },
    showGroup(id, cells, newPaths) {
      const group = rows.get(id) ?? [];
      group[0] = { cells, indent: 0 };
      group.push(...newPaths.map((path) => ({ cells: [path, '', '', ''], indent: 20 })));
      rows.set(id, group);
      pending ??= engine.clock.scheduleOnce(showTable, REFRESH_MS);
    },
  });
  entry.bind(kw({ on_text_validate: scan }));
  headings.forEach((button, column) => button.bind(kw({ on_release: () => sortBy(column) })));
  return { engine, widgets: { window, entry, ...buttons, headings, table, status } };
}
