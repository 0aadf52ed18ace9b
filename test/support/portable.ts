// The task board and the painter, driven by the real mouse, or with no display by a scripted one.
import { childrenOf } from 'async-gui/drag';
import { describe, expect, test } from 'vitest';
import { buildBoard } from '../../examples/portable/board.js';
import { createUi } from '../../examples/portable/headless.js';
import { buildPainter } from '../../examples/portable/painter.js';
import { TOOLKITS } from '../../examples/portable/toolkits.js';
import { driver } from './engine.js';
import { scriptedMouse } from './headless-harness.js';
import { works } from './window.js';

export function testPortableExamples(name) {
  async function open(build) {
    const ui = await (TOOLKITS[name] ?? createUi)();
    const { toolkit } = ui.engine;
    const real = driver(ui.engine).mouse;
    const program = build(ui);
    void ui.engine.run();
    const mouse =
      name === 'headless'
        ? scriptedMouse(ui.engine, ui.window)
        : {
            press: (x, y) => real.move(x, y).then(() => real.down()),
            moveTo: (x, y) => real.move(x, y),
            release: () => real.up(),
          };
    /** Toolkits lay out a moment after a change. */
    function isLaidOut(list) {
      const [outer, ...cards] = [list, ...childrenOf(list)].map((widget) => toolkit.boundsOf(widget));
      const isNear = (a, b) => Math.abs(a - b) < 10;
      const topOf = (index) => (index === 0 ? outer.y : cards[index - 1].y + cards[index - 1].height);
      return (
        outer?.height > 100 &&
        cards.every((card, index) => card && isNear(card.x, outer.x) && isNear(card.y, topOf(index)))
      );
    }
    async function at(widget, down = 0.5) {
      const lists = program.columns?.map(({ list }) => list) ?? [];
      await expect.poll(() => toolkit.boundsOf(widget)?.width > 100 && lists.every(isLaidOut)).toBe(true);
      const box = toolkit.boundsOf(widget);
      return [Math.round(box.x + box.width / 2), Math.round(box.y + box.height * down)];
    }
    const click = async (widget) => (await mouse.press(...(await at(widget))), mouse.release());
    return {
      ...program,
      ui,
      toolkit,
      mouse,
      at,
      click,
      textOf: (widget) => toolkit.getProperty(widget, ui.names.text),
    };
  }

  describe.runIf(name === 'headless' || works(name))(name, () => {
    test('cards are dragged between columns and reordered, and the language changes', async () => {
      const { columns, language, ui, toolkit, mouse, at, click, textOf } = await open(buildBoard);
      const shown = () => columns.map(({ heading, list }) => [heading, ...childrenOf(list)].map(textOf));
      const [[manual, icon, crash], [menus]] = columns.map(({ list }) => childrenOf(list));
      async function drag(card, target, down) {
        const [from, to] = [await at(card), await at(target, down)];
        await mouse.press(...from);
        await mouse.moveTo(from[0] + 12, from[1]);
        await expect.poll(() => toolkit.placeOf(card)).toBeUndefined();
        await mouse.moveTo(...to);
        await mouse.release();
        await expect.poll(() => toolkit.placeOf(card)).toBeDefined();
      }

      await drag(icon, menus, 0.2);
      await drag(crash, manual, 0.2);
      await drag(menus, columns[2].list, 0.8);
      await drag(manual, language, 0.5); // no column, so it goes back
      await click(icon);
      await expect.poll(shown).toEqual([
        ['To do: 2 cards', 'Fix the crash', 'Write the manual'],
        ['Doing: 1 card', '★ Draw an icon'],
        ['Done: 1 card', 'Translate the menus'],
      ]);

      await click(language);
      await expect.poll(shown).toEqual([
        ['未着手: 2 件', 'クラッシュを直す', 'マニュアルを書く'],
        ['作業中: 1 件', '★ アイコンを描く'],
        ['完了: 1 件', 'メニューを翻訳する'],
      ]);
      expect(toolkit.getProperty(ui.window, ui.names.title)).toBe('タスクボード');
      await drag(crash, menus, 0.9);
      await click(language);
      await expect.poll(() => shown()[2]).toEqual(['Done: 2 cards', 'Translate the menus', 'Fix the crash']);
    });

    test('a stroke goes on outside the window, and Clear removes it', async () => {
      const { canvas, clear, strokes, toolkit, mouse, at, click } = await open(buildPainter);
      const [x, y] = await at(canvas);
      const corner = toolkit.boundsOf(canvas);
      await mouse.press(x, y);
      await mouse.moveTo(x + 40, y + 20);
      await mouse.moveTo(700, y);
      await mouse.release();
      await click(canvas);
      await expect.poll(() => strokes.length).toBe(2);
      const [start, end] = [x, 700].map((windowX) => ({ x: windowX - corner.x, y: y - corner.y }));
      expect([strokes[0][0], strokes[0].at(-1), strokes[1]]).toEqual([start, end, [start]]);
      await click(clear);
      await expect.poll(() => strokes).toEqual([]);
    });
  });
}
