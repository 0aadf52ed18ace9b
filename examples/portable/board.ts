// A task board. Drag the cards within and between the columns, or click one to star it. It knows no toolkit.
import { events } from 'async-gui';
import { childrenOf, draggable, reorderable } from 'async-gui/drag';
import { gettextTranslator, Localizer } from 'async-gui/i18n';
import type { Ui } from './ui.js';

const COLUMNS = {
  'To do': ['Write the manual', 'Draw an icon', 'Fix the crash'],
  Doing: ['Translate the menus'],
  Done: [],
};

export interface Board {
  readonly language: object;
  readonly columns: { readonly heading: object; readonly list: object }[];
}

export function buildBoard(ui: Ui): Board {
  const { engine, names } = ui;
  const loc = new Localizer({
    translatorFactory: gettextTranslator('board', new URL('locale', import.meta.url)),
  });
  const onClick = (button: object, body: () => void): void =>
    void engine.start(() => events(button, 'clicked').forEach(body));
  loc.bind(ui.window, names.title, 'Task board');

  const language = ui.button(ui.page);
  loc.bind(language, names.text, ({ pgettext }) => pgettext('the other language', 'Japanese'));
  onClick(language, () => (loc.lang = loc.lang === 'en' ? 'ja' : 'en'));

  const row = ui.box(ui.page, 'row', true);
  const columns = Object.entries(COLUMNS).map(([name, tasks]) => {
    const column = ui.box(row, 'column', true);
    const [heading, list] = [ui.label(column), ui.box(column, 'column', true)];
    reorderable(list, { dragClasses: ['card'] });
    for (const task of tasks) addCard(list, task);
    return { name, heading, list };
  });

  function addCard(list: object, task: string): void {
    const card = ui.button(list);
    let starred = false;
    const showText = (): unknown => loc.bind(card, names.text, ({ _ }) => (starred ? '★ ' : '') + _(task));
    showText();
    onClick(card, () => {
      starred = !starred;
      showText();
    });
    draggable(card, { dragCls: 'card', onDragEnd: showCounts });
  }

  function showCounts(): void {
    if (engine.closed) return;
    for (const { name, heading, list } of columns) {
      const count = childrenOf(list).length;
      loc.bind(
        heading,
        names.text,
        ({ _, ngettext }) =>
          `${_(name)}: ${ngettext('%d card', '%d cards', count).replace('%d', String(count))}`,
      );
    }
  }

  showCounts();
  ui.show();
  return { language, columns };
}
