// Dragging out of and into each of Kivy's layouts, with the real mouse.
import { nFrames, NotSupportedError } from 'async-gui';
import { childrenOf, draggable, ongoingDrags, reorderable, restorePlace, savePlace } from 'async-gui/drag';
import { KivyEngine } from 'async-gui/kivy';
import { describe, expect, test } from 'vitest';
import { track } from '../../support/engine.js';
import { mouseIn, works } from '../../support/window.js';

const FIXED = ['size_hint: None, None', 'size: 60, 40'];
const indent = (lines) => lines.map((line) => `  ${line}`);
const widget = (kind, ...lines) => [`${kind}:`, ...indent(lines.flat())];
/** A button for each letter. */
const buttons = (names, ...lines) =>
  [...names].flatMap((name) => widget('Button', `text: '${name}'`, ...lines));
const column = (names) => widget('BoxLayout', "orientation: 'vertical'", buttons(names));

describe.skipIf(!works('kivy'))('dragging in Kivy', () => {
  /** Shows the layouts side by side, each 200 by 200. */
  async function open(...layouts) {
    const engine = track((onError) => new KivyEngine({ onError }));
    const { python, window, toolkit } = engine;
    const root = python.import('kivy.lang').Builder.load_string(widget('BoxLayout', ...layouts).join('\n'));
    window.add_widget(root);
    window.size = [200 * layouts.length, 200];
    toolkit.setProperty(window, 'title', 'Layouts');
    void engine.run();
    const sides = childrenOf(root);
    const cards = Object.fromEntries(
      [...root.walk()].filter((one) => 'text' in one).map((one) => [one.text, one]),
    );
    for (const side of sides) reorderable(side);
    for (const card of Object.values(cards)) draggable(card, { dragTimeout: Infinity });
    const settle = () => engine.start(nFrames(3));
    const boundsOf = (one) => Object.values(toolkit.boundsOf(one)).map(Math.round);
    await expect.poll(() => boundsOf(sides.at(-1))).toEqual([200 * layouts.length - 200, 0, 200, 200]);
    await settle();
    const mouse = mouseIn('Layouts');
    const middleOf = (card) => {
      const [x, y, width, height] = boundsOf(card);
      return [x + (width >> 1), y + (height >> 1)];
    };
    async function moveTo(card, point) {
      await mouse.moveTo(...point);
      await expect
        .poll(() => Math.hypot(...middleOf(card).map((value, axis) => value - point[axis])))
        .toBeLessThan(2);
      await settle();
    }
    async function release() {
      await mouse.release();
      await expect.poll(ongoingDrags).toEqual([]);
      await settle();
    }
    async function carry(card, ...points) {
      await mouse.press(...middleOf(card));
      for (const point of points) await moveTo(card, point);
    }
    /** A gap shows as an underscore. */
    const shown = () =>
      sides.map((side) =>
        toolkit
          .contentsOf(side)
          .children.map((one) => ('text' in one ? one.text : '_'))
          .join(''),
      );
    const drag = (card, ...points) => carry(card, ...points).then(release);
    return { engine, window, sides, cards, boundsOf, middleOf, shown, carry, moveTo, release, drag, settle };
  }

  test.each([
    ['FloatLayout', widget('FloatLayout')],
    ['RelativeLayout', widget('RelativeLayout')],
    ['ScatterLayout', widget('ScatterLayout', 'do_translation: False')],
    ['plain Widget', widget('Widget')],
  ])('a %s leaves a card where it is dropped, at its size', async (_, layout) => {
    const { cards, boundsOf, shown, drag } = await open(column('abcd'), layout);
    await drag(cards.a, [300, 60]);
    expect([shown(), boundsOf(cards.a)]).toEqual([
      ['bcd', 'a'],
      [200, 35, 200, 50],
    ]);
    await drag(cards.a, [310, 150]);
    expect(boundsOf(cards.a)).toEqual([210, 125, 200, 50]);
    await drag(cards.a, [100, 190]);
    expect([shown(), boundsOf(cards.a), cards.a.size_hint]).toEqual([
      ['bcda', ''],
      [0, 150, 200, 50],
      [1, 1],
    ]);
  });

  test('a card goes home to a FloatLayout with its position, its hints and its depth', async () => {
    const hinted = buttons('b', 'size_hint: .3, .2', "pos_hint: {'x': .5, 'top': 1}");
    const layout = widget(
      'FloatLayout',
      buttons('a', FIXED, 'pos: 20, 30'),
      hinted,
      buttons('c', FIXED, 'pos: 60, 50'),
    );
    const { cards, boundsOf, shown, drag, settle } = await open(layout, column(''));
    const state = () => [shown(), boundsOf(cards.a), boundsOf(cards.b), cards.b.pos_hint, cards.b.size_hint];
    const before = state();
    for (const card of [cards.a, cards.b]) await drag(card, [450, 100]);
    expect(state()).toEqual(before);

    const place = savePlace(cards.b);
    await drag(cards.b, [300, 100]);
    expect([shown(), boundsOf(cards.b)[0]]).toEqual([['ac', 'b'], 200]);
    restorePlace(cards.b, place);
    await settle();
    expect(state()).toEqual(before);
  });

  test('a card is moved within a FloatLayout, and comes to the top', async () => {
    const hinted = buttons('a', 'size_hint: .3, .2', "pos_hint: {'x': .5, 'top': 1}");
    const { cards, boundsOf, shown, drag } = await open(widget('FloatLayout', hinted, buttons('b', FIXED)));
    await drag(cards.a, [50, 100]);
    expect([shown(), boundsOf(cards.a), cards.a.size_hint]).toEqual([['ba'], [20, 80, 60, 40], [0.3, 0.2]]);
  });

  describe.each(['lr-tb', 'rl-tb', 'lr-bt', 'tb-lr', 'bt-rl'])('in the order %s', (orientation) => {
    test.each([
      ['GridLayout', ['cols: 3', 'rows: 3'], []],
      ['StackLayout', [], ['size_hint: None, None', 'size: 66, 66']],
    ])('the gap of a %s is the cell under the pointer', async (kind, settings, hints) => {
      const layout = widget(kind, `orientation: '${orientation}'`, settings, buttons('abcdefg', hints));
      const { cards, middleOf, shown, carry, moveTo, release } = await open(layout);
      const cells = Object.fromEntries(Object.entries(cards).map(([name, card]) => [name, middleOf(card)]));
      const pastEnd = cells.g.map((value, axis) => value + cells.c[axis] - cells.a[axis]);
      await carry(
        cards.b,
        cells.b.map((value) => value + 12),
      );
      const seen = shown();
      for (const point of [cells.d, cells.c, pastEnd, cells.a, cells.e])
        seen.push(await moveTo(cards.b, point).then(() => shown()[0]));
      await release();
      expect([...seen, ...shown()]).toEqual([
        'a_cdefg',
        'acd_efg',
        'ac_defg',
        'acdefg_',
        '_acdefg',
        'acde_fg',
        'acdebfg',
      ]);
    });
  });

  test('the gap of a StackLayout stays put over a wider card', async () => {
    const layout = widget(
      'StackLayout',
      buttons('a', FIXED, 'width: 20'),
      buttons('b', FIXED, 'width: 150'),
      buttons('c', FIXED),
    );
    const { cards, shown, carry, moveTo, release } = await open(layout);
    await carry(cards.a, [60, 20]);
    for (const x of [64, 68, 72]) expect(await moveTo(cards.a, [x, 20]).then(shown)).toEqual(['b_c']);
    await release();
    expect(shown()).toEqual(['bac']);
  });

  test('a card that had a share of a column keeps its size in a StackLayout, and gets its share back', async () => {
    const { cards, boundsOf, shown, drag } = await open(
      column('abcd'),
      widget('StackLayout', buttons('e', FIXED)),
    );
    await drag(cards.a, [300, 150]);
    expect([shown(), boundsOf(cards.a)]).toEqual([
      ['bcd', 'ea'],
      [200, 40, 200, 50],
    ]);
    await drag(cards.a, [100, 10]);
    expect([shown(), cards.a.size_hint]).toEqual([
      ['abcd', 'e'],
      [1, 1],
    ]);
  });

  test.each([
    [
      ['cols: 2', 'rows: 2'],
      [2, 3],
      [2, 2],
    ],
    [
      ['cols: 2', 'rows: 2', "orientation: 'tb-lr'"],
      [3, 2],
      [2, 2],
    ],
    [
      ['cols: 4', 'rows: 1'],
      [5, 1],
      [4, 1],
    ],
    [
      ['cols: 1', 'rows: 4'],
      [1, 5],
      [1, 4],
    ],
  ])('a GridLayout with %j and no cell left grows while it must', async (settings, grown, own) => {
    const { sides, cards, shown, carry, moveTo, release, drag } = await open(
      column('x'),
      widget('GridLayout', settings, buttons('abcd')),
    );
    const state = () => [shown()[1], sides[1].cols, sides[1].rows];
    await carry(cards.x, [210, 10]);
    expect(state()).toEqual(['_abcd', ...grown]);
    await moveTo(cards.x, [100, 50]);
    expect(state()).toEqual(['abcd', ...own]);
    await moveTo(cards.x, [210, 10]).then(release);
    expect(state()).toEqual(['xabcd', ...grown]);
    await drag(cards.c, [100, 50]);
    expect(state()).toEqual(['xabd', ...own]);
  });

  test.each(['AnchorLayout', 'PageLayout'])('%s takes a card, and gives it up', async (kind) => {
    const { cards, boundsOf, shown, drag } = await open(column('ab'), widget(kind));
    await drag(cards.a, [300, 100]);
    expect(shown()).toEqual(['b', 'a']);
    await expect.poll(() => boundsOf(cards.a).slice(0, 2)).toEqual([200, 0]); // a page slides there
    await drag(cards.a, [100, 190]);
    expect(shown()).toEqual(['ba', '']);
  });

  test('a card is dragged from the window itself, and goes back under those that were over it', async () => {
    const { window, cards, boundsOf, drag } = await open(
      widget('FloatLayout', buttons('a', FIXED), buttons('b', FIXED, 'x: 100')),
    );
    const [root] = childrenOf(window);
    for (const card of [cards.b, cards.a]) restorePlace(card, { container: window, index: 1 });
    await drag(cards.a, [250, 50]);
    expect([childrenOf(window).map((one) => one === root || one.text), boundsOf(cards.a)]).toEqual([
      [true, 'a', 'b'],
      [0, 160, 60, 40],
    ]);
  });

  test('a widget that takes only some children is refused, and the card stays', async () => {
    const { engine, cards, shown } = await open(column('a'));
    for (const [module, kind] of [
      ['scrollview', 'ScrollView'],
      ['screenmanager', 'ScreenManager'],
      ['label', 'Label'],
    ]) {
      const container = engine.python.import(`kivy.uix.${module}`)[kind]();
      expect(() => restorePlace(cards.a, { container, index: 0 })).toThrow(NotSupportedError);
    }
    expect(shown()).toEqual(['a']);
  });
});
