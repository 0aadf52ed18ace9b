import { animAttrs, MotionEventAlreadyEndedError, pointerDown, sleep } from 'async-gui';
import {
  childrenOf,
  draggable,
  droppable,
  ongoingDrags,
  reorderable,
  restorePlace,
  savePlace,
} from 'async-gui/drag';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { manual, reported } from '../support/engine.js';
import { headlessBoard } from '../support/headless-harness.js';

const [IN_SECOND, NOWHERE] = [
  [150, 150],
  [250, 100],
];

/** The log has each callback's name. The outcomes do what they would by default. */
function setUp(options = {}, target = {}) {
  const engine = manual();
  const board = headlessBoard(engine);
  const log = [];
  const logging = (name, then) => (drag) => (log.push(name), then?.(drag));
  const callbacks = {
    onDragStart: logging('start'),
    onDragSucceed: logging('succeed', (drag) => drag.drop()),
    onDragFail: logging('fail', (drag) => drag.returnHome()),
    onDragCancel: logging('cancel', (drag) => drag.restore()),
    onDragEnd: logging('end'),
  };
  for (const column of board.columns) reorderable(column, target);
  for (const card of board.cards) card.on('clicked', logging('click'));
  return {
    ...board,
    engine,
    log,
    handles: board.cards.map((card) => draggable(card, { ...callbacks, ...options })),
    pointer: (traits) => engine.createPointer(board.window, traits),
    /** A gap shows as an underscore. */
    shown: () =>
      board.columns.map(({ children }) =>
        children
          .filter(({ exists }) => exists)
          .map(({ name = '_' }) => name)
          .join(''),
      ),
    cornerOf: (widget) => Object.values(engine.toolkit.boundsOf(widget)).slice(0, 2),
  };
}

describe('its own way home', () => {
  test('a drag tells where it began, and can be animated there', () => {
    function* onDragFail(drag) {
      yield* animAttrs(drag, { x: drag.origin.x, y: drag.origin.y }, { duration: 1000 });
      drag.restore();
    }
    const { engine, cards, pointer, log, shown, cornerOf } = setUp({ onDragFail });
    pointer().press([50, 45]).release([250, 145]);
    engine.advance(500);
    expect([cornerOf(cards[1]), log]).toEqual([[expect.closeTo(100, -1), expect.closeTo(80, -1)], ['start']]);
    engine.advance(600);
    expect([shown(), log]).toEqual([
      ['abc', ''],
      ['start', 'end'],
    ]);
  });

  test('setting its position stops a glide, and does nothing once the widget has a place', () => {
    let drag;
    const { engine, cards, pointer, shown, cornerOf } = setUp({
      *onDragFail(failed) {
        (drag = failed).returnHome();
        drag.x = 170;
        yield* sleep(500);
        drag.restore();
        drag.x = 180;
      },
    });
    pointer().press([50, 45]).release([250, 145]);
    engine.advance(300);
    expect([cornerOf(cards[1]), drag.origin]).toEqual([[170, 130], { x: 0, y: 30, width: 100, height: 30 }]);
    expect(() => (drag.y = NaN)).toThrow('The y of a drag');
    engine.advance(300);
    drag.y = 5;
    expect([shown(), cornerOf(cards[1])]).toEqual([
      ['abc', ''],
      [0, 30],
    ]);
  });
});

describe('starting', () => {
  test('a short press that hardly moves is a click', () => {
    const { engine, cards, pointer, log } = setUp();
    const mouse = pointer().press(cards[0]).moveTo([55, 18]);
    engine.advance(350);
    mouse.release();
    engine.advance(1000);
    expect(log).toEqual(['click']);
  });

  test.each(['mouse', 'touch'])('a long press with a %s starts a drag, and is no click', (type) => {
    const { engine, cards, pointer, log, shown } = setUp({ dragTimeout: 100 });
    const held = pointer({ type }).press([50, 28]);
    engine.advance(120);
    expect([shown(), ongoingDrags().map(({ widget }) => widget)]).toEqual([['_bc', ''], [cards[0]]]);
    held.release();
    expect([shown(), log, ongoingDrags()]).toEqual([['abc', ''], ['start', 'succeed', 'end'], []]);
  });

  test.each([
    [{}, ['start']],
    [{ type: 'touch' }, []],
    [{ button: 3 }, []],
  ])('moving %o past dragDistance gives %o', (traits, expected) => {
    const { engine, cards, pointer, log } = setUp({ dragDistance: 20 });
    const held = pointer(traits).press(cards[0]).moveTo([70, 15]);
    expect(log).toEqual([]);
    held.moveTo([71, 15]);
    engine.advance(1000);
    expect(log).toEqual(expected);
  });

  test('not while it is disabled or once it is disposed, and the innermost draggable goes first', () => {
    const { columns, cards, handles, pointer } = setUp();
    const outer = draggable(columns[0]);
    handles[0].enabled = false;
    handles[1].dispose();
    const dragged = cards.map((card) => {
      const mouse = pointer().press(card).moveTo(NOWHERE);
      const all = ongoingDrags();
      mouse.cancel();
      return all;
    });
    expect(dragged).toEqual([[outer], [outer], [handles[2]]]);
  });

  test('only on its dragHandle, if it has one', () => {
    const { columns, cards, handles, pointer } = setUp();
    for (const one of handles) one.dispose();
    draggable(columns[0], { dragHandle: cards[2] });
    const counts = [cards[0], cards[2]].map(
      (card) => (pointer().press(card).moveTo(NOWHERE), ongoingDrags().length),
    );
    expect(counts).toEqual([0, 1]);
  });

  test("from another widget's pointer, with a card that was not shown", () => {
    const { engine, window, pointer, shown, cornerOf } = setUp();
    const deck = engine.createWidget({ width: 100, height: 30 }, window);
    const dealt = [];
    let down;
    engine.start(function* () {
      for (;;) {
        down = yield* pointerDown(deck);
        const card = engine.createWidget({ name: 'n', width: 100, height: 30 });
        engine.toolkit.putAt(card, undefined);
        dealt.push(card);
        draggable(card).startDrag(down);
      }
    });
    const mouse = pointer().press(deck);
    expect(cornerOf(dealt[0])).toEqual([200, 0]);
    mouse.release(IN_SECOND).press(deck).release(NOWHERE);
    engine.advance(500);
    expect([shown(), dealt[1].parent]).toEqual([['abc', 'n'], undefined]);
    expect(() => draggable(dealt[1]).startDrag(down)).toThrow(MotionEventAlreadyEndedError);
  });
});

describe('dropping', () => {
  test('the widget follows the pointer, and the gap is where it lands', () => {
    const { cards, pointer, shown, cornerOf } = setUp();
    const mouse = pointer().press([10, 5]);
    const steps = [[10, 20], [10, 50], [10, 80], IN_SECOND, NOWHERE, [12, 20]].map(
      (point) => (mouse.moveTo(point), shown().join('|')),
    );
    expect(steps).toEqual(['_bc|', 'b_c|', 'bc_|', 'bc|_', 'bc|', 'b_c|']);
    expect(cornerOf(cards[0])).toEqual([2, 15]);
    mouse.release();
    expect(shown()).toEqual(['bac', '']);
  });

  test('by default, success moves it and failure glides it home', () => {
    const { engine, cards, pointer, shown, cornerOf } = setUp({
      onDragSucceed: undefined,
      onDragFail: undefined,
    });
    pointer().press(cards[0]).release(IN_SECOND).press(cards[2]).release(NOWHERE);
    engine.advance(50);
    expect(cornerOf(cards[2])[0]).toSatisfy((x) => x > 0 && x < 200);
    engine.advance(200);
    expect(shown()).toEqual(['bc', 'a']);
  });

  test('the drag waits for returnHome(), though its caller does not', () => {
    const { engine, cards, pointer, log, shown } = setUp({ onDragFail: (drag) => void drag.returnHome() });
    pointer().press(cards[1]).release(NOWHERE);
    expect(log).toEqual(['start']);
    engine.advance(200);
    expect([log, shown()]).toEqual([
      ['start', 'end'],
      ['abc', ''],
    ]);
  });

  test('a droppable takes it as its last child, and shows no gap', () => {
    const { columns, cards, pointer, shown } = setUp();
    droppable(columns[1]);
    const mouse = pointer().press(cards[0]).release(IN_SECOND).press(cards[1]).moveTo([150, 1]);
    expect(shown()).toEqual(['c', 'a']);
    mouse.release();
    expect(shown()).toEqual(['c', 'ab']);
  });

  test.each([
    ['its class is not listed', { dragClasses: ['other'] }, undefined],
    ['acceptsDrag refuses', { dragClasses: ['card'], acceptsDrag: () => undefined }, 1],
  ])('it fails if %s', (_, target, column) => {
    let last;
    const { engine, columns, cards, pointer, shown } = setUp(
      { dragCls: 'card', onDragEnd: (drag) => (last = drag) },
      target,
    );
    const mouse = pointer().press(cards[1]).moveTo(IN_SECOND);
    expect(shown()).toEqual(['ac', '']);
    mouse.release();
    engine.advance(500);
    expect(shown()).toEqual(['abc', '']);
    expect(last.droppable).toBe(columns[column]);
  });

  test('a replacement that waits is over before onDragEnd, and no new drag starts meanwhile', () => {
    const { engine, cards, pointer, log, shown } = setUp({
      *onDragSucceed({ widget }) {
        yield* sleep(500);
        widget.destroy();
      },
    });
    pointer().press(cards[0]).release(IN_SECOND);
    engine.advance(400);
    expect([log, shown()]).toEqual([['start'], ['bc', '_']]);
    engine.advance(200);
    expect([log, shown()]).toEqual([
      ['start', 'end'],
      ['bc', ''],
    ]);
  });

  test("several fingers drag at once, and do not count each other's gaps", () => {
    const places = [];
    const { engine, cards, pointer, shown } = setUp({
      onDragEnd: ({ widget, index }) => places.push([widget.name, index]),
    });
    const [one, two] = [cards[0], cards[1]].map((card) => pointer({ type: 'touch' }).press(card));
    engine.advance(500);
    one.moveTo([150, 10]);
    two.moveTo([50, 190]);
    expect([shown(), ongoingDrags().length]).toEqual([['c_', '_'], 2]);
    one.release([50, 190]);
    two.release([50, 2]);
    expect([shown(), places]).toEqual([
      ['bca', ''],
      [
        ['a', 1],
        ['b', 0],
      ],
    ]);
  });
});

describe('cancelling', () => {
  test.each([
    ['dragCancel()', ({ handles }) => handles[1].dragCancel(), ['abc', '']],
    ['dispose()', ({ handles }) => handles[1].dispose(), ['abc', '']],
    ['closing the engine', ({ engine }) => engine.close(), ['abc', '']],
    ['destroying the widget', ({ cards }) => cards[1].destroy(), ['ac', '']],
    ['destroying the target', ({ columns }) => columns[1].destroy(), ['abc', '']],
    ['destroying its home', ({ columns }) => columns[0].destroy(), ['', '']],
    ['destroying the window', ({ window }) => window.destroy(), ['', '']],
  ])('by %s', (_, cancel, expected) => {
    const table = setUp();
    const mouse = table.pointer().press(table.cards[1]).moveTo(IN_SECOND);
    cancel(table);
    expect([table.log, table.shown(), ongoingDrags()]).toEqual([['start', 'cancel', 'end'], expected, []]);
    mouse.release([50, 45]);
    expect(table.log).toHaveLength(3);
  });

  test.each([1, 2, 3])('from call %d of acceptsDrag', (call) => {
    let calls = 0;
    const acceptsDrag = () => (++calls === call && ongoingDrags()[0].dragCancel(), true);
    const { engine, cards, pointer, log, shown } = setUp({}, { acceptsDrag });
    const mouse = pointer().press(cards[1]);
    engine.advance(500);
    mouse.release(IN_SECOND);
    expect([log, shown()]).toEqual([
      ['start', 'cancel', 'end'],
      ['abc', ''],
    ]);
  });

  test('a drop that waits to be confirmed goes home, and its callback can no longer move it', async () => {
    let confirm;
    const confirmed = new Promise((resolve) => (confirm = resolve));
    const { cards, handles, pointer, shown } = setUp({
      onDragSucceed: (drag) => confirmed.then(() => drag.drop()),
    });
    pointer().press(cards[1]).release(IN_SECOND);
    handles[1].dragCancel();
    confirm();
    await confirmed;
    expect(shown()).toEqual(['abc', '']);
  });

  test('an outcome that destroys the widget is not cancelled by that', () => {
    const { engine, cards, pointer, log } = setUp({
      *onDragSucceed({ widget }) {
        widget.destroy();
        yield* sleep(10);
        log.push('saved');
      },
    });
    pointer().press(cards[1]).release(IN_SECOND);
    engine.advance(100);
    expect(log).toEqual(['start', 'saved', 'end']);
  });

  test('a gap that the program destroys comes back', () => {
    const { columns, cards, pointer, shown } = setUp();
    const mouse = pointer().press(cards[1]).moveTo(IN_SECOND);
    columns[1].children[0].destroy();
    mouse.moveTo([151, 150]);
    expect(shown()).toEqual(['ac', '_']);
  });

  test('from onDragStart', () => {
    const { cards, pointer, log, shown } = setUp({ onDragStart: () => ongoingDrags()[0].dragCancel() });
    pointer().press(cards[1]).release(IN_SECOND);
    expect([log, shown()]).toEqual([
      ['cancel', 'end'],
      ['abc', ''],
    ]);
  });

  test('after the release, it cuts the outcome short and is no second one', () => {
    const { cards, handles, pointer, log, shown } = setUp();
    pointer().press(cards[1]).release(NOWHERE);
    handles[1].dragCancel();
    expect([log, shown()]).toEqual([
      ['start', 'fail', 'end'],
      ['abc', ''],
    ]);
  });

  test.each([
    ['onDragStart', ['cancel', 'end']],
    ['onDragSucceed', ['start', 'end']],
    ['acceptsDrag', ['start', 'cancel', 'end']],
  ])('an error in %s is reported, and the widget goes home', async (name, expected) => {
    const failing = { [name]: () => JSON.parse('') };
    const { engine, cards, pointer, log, shown } =
      name === 'acceptsDrag' ? setUp({}, failing) : setUp(failing);
    pointer().press(cards[1]).release(IN_SECOND);
    expect([log, shown(), await reported(engine)]).toEqual([
      expected,
      ['abc', ''],
      [expect.any(SyntaxError)],
    ]);
  });
});

test('a place is saved and restored', () => {
  const { columns, cards, shown } = setUp();
  const place = savePlace(cards[1]);
  restorePlace(cards[1], { container: columns[1], index: 7 });
  restorePlace(cards[0], undefined);
  expect([shown(), savePlace(cards[0])]).toEqual([['c', 'b'], undefined]);
  restorePlace(cards[1], place);
  expect(shown()).toEqual(['cb', '']);
  expect(() => restorePlace(columns[0], { container: cards[1], index: 0 })).toThrow('inside itself');
  expect(() => restorePlace(cards[0], { container: columns[0], index: -1 })).toThrow('takes a place');
});

test('bad input is named', () => {
  const { cards } = setUp();
  expect(() => draggable(cards[0], { dragClass: 'x' })).toThrow('no option "dragClass"');
  expect(() => draggable(cards[0], { dragDistance: -1 })).toThrow('"dragDistance"');
  expect(() => droppable(cards[0], { dragClasses: 'card' })).toThrow('array of strings');
  expect(() => draggable({})).toThrow('must be a widget');
});

test('whatever the pointers do, each start has one outcome and one end, and no card or gap is left over', () => {
  const point = fc.tuple(fc.integer({ min: -20, max: 260 }), fc.integer({ min: 0, max: 100 }));
  const deed = fc.constantFrom('toggle', 'toggle', 'move', 'wait', 'cancel', 'dragCancel');
  const steps = fc.array(fc.tuple(deed, fc.nat(2), point), { minLength: 20, maxLength: 60 });
  let starts = 0;
  for (const script of fc.sample(steps, { seed: 7, numRuns: 200 })) {
    const { engine, columns, handles, pointer, log, shown } = setUp();
    const pointers = ['mouse', 'mouse', 'touch'].map((type) => ({ it: pointer({ type }), down: false }));
    for (const [what, which, spot] of script) {
      const one = pointers[which];
      if (what === 'wait') engine.advance(spot[1] * 5);
      else if (what === 'dragCancel') handles[which].dragCancel();
      else if (what === 'move' || (what === 'cancel' && !one.down)) one.it.moveTo(spot);
      else {
        one.it[!one.down ? 'press' : what === 'cancel' ? 'cancel' : 'release'](spot);
        one.down = !one.down;
      }
    }
    for (const { it, down } of pointers) if (down) it.release();
    engine.advance(1000);
    const count = (...names) => log.filter((name) => names.includes(name)).length;
    starts += count('start');
    expect([count('succeed', 'fail', 'cancel'), count('end')]).toEqual([count('start'), count('start')]);
    expect([...shown().join('')].toSorted()).toEqual(['a', 'b', 'c']);
    expect([columns.flatMap((column) => childrenOf(column)).length, ongoingDrags()]).toEqual([3, []]);
  }
  expect(starts).toBeGreaterThan(100);
});
