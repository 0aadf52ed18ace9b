import { NotSupportedError, suppressEvent } from 'async-gui';
import { draggable, reorderable, restorePlace, savePlace } from 'async-gui/drag';
import { Localizer } from 'async-gui/i18n';
import { describe, expect, test } from 'vitest';
import { hasTk, mouseIn, tk } from '../../support/window.js';

describe.runIf(hasTk)('in Tk', () => {
  test.each([
    ['pack', { side: 'left', padx: [3, 7], expand: true }],
    ['grid', { row: 2, column: 1, sticky: 'ew' }],
    ['place', { relx: 0.5, y: 10, anchor: 'n' }],
  ])('a place in %s is restored with its options', (manager, options) => {
    const { root, tcl } = tk();
    const [home, other] = [root.create('frame'), root.create('frame')];
    const card = root.create('label')[manager]({ ...options, in: home });
    const [before, place] = [tcl.call(manager, 'info', card), savePlace(card)];
    restorePlace(card, { container: other, index: 0 });
    expect(tcl.call('pack', 'slaves', other)).toBe(card.name);
    restorePlace(card, place);
    expect(tcl.call(manager, 'info', card)).toBe(before);
  });

  test('a widget is packed like the others where it lands, and in a new container as in a column', () => {
    const { root, tcl } = tk();
    const [row, empty] = [root.create('frame'), root.create('frame')];
    const card = root.create('label').pack({ in: row, side: 'left', fill: 'y' });
    const packings = [empty, row].map((container) => {
      restorePlace(card, { ...savePlace(card), container });
      return /-fill (\w+).*-side (\w+)/.exec(tcl.call('pack', 'info', card)).slice(1);
    });
    expect(packings).toEqual([
      ['x', 'top'],
      ['y', 'left'],
    ]);
  });

  test('a placed widget goes back to its place beside packed ones', () => {
    const { root, tcl } = tk();
    root.create('label').pack();
    const card = root.create('label').place({ x: 5, y: 5 });
    restorePlace(card, savePlace(card));
    expect(tcl.call('winfo', 'manager', card)).toBe('place');
  });

  test('a container that uses grid is refused', () => {
    const frame = tk().root.create('frame');
    frame.create('label').grid();
    expect(() => reorderable(frame)).toThrow(NotSupportedError);
  });

  test("after a drag a button is not left pressed, and a dialog's grab is back", async () => {
    const { root, tcl, toolkit } = tk();
    root.wm('title', 'Grabbing');
    const page = root.create('frame', { width: 200, height: 200 }).pack();
    const card = page.create('ttk::button').place({ x: 0, y: 0 });
    let ended = false;
    draggable(card, { onDragEnd: () => (ended = true) });
    await expect.poll(() => toolkit.boundsOf(card)).toBeDefined();
    tcl.call('grab', 'set', page);
    const mouse = mouseIn('Grabbing');
    await mouse.press(10, 10);
    for (const y of [60, 62, 64]) await mouse.moveTo(10, y);
    await mouse.release();
    await expect.poll(() => ended).toBe(true);
    expect([card.call('instate', 'pressed'), tcl.call('grab', 'current')]).toEqual(['0', page.name]);
  });

  test("a suppressed click does not run the button's command, which it keeps", () => {
    let runs = 0;
    const button = tk().root.create('ttk::button', { command: () => runs++ });
    const quiet = suppressEvent(button, 'clicked');
    button.call('invoke');
    expect(runs).toBe(0);
    quiet.dispose();
    button.call('invoke');
    expect(runs).toBe(1);
  });

  test('a bound label keeps its size and weight in the new family', () => {
    const { root, tcl } = tk();
    const label = root.create('ttk::label', { font: ['DejaVu Sans', 20, 'bold'] });
    new Localizer({ fontPicker: () => 'DejaVu Serif' }).bind(label, 'text', 'Title');
    const actual = (option) => tcl.call('font', 'actual', label.cget('font'), option);
    expect(['-family', '-size', '-weight'].map(actual)).toEqual(['DejaVu Serif', '20', 'bold']);
  });
});
