import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { event } from '../widgets/event.js';
import { pointerDown, pointerUp, restOfPointerEvents } from '../widgets/pointer.js';
import { suppressEvent } from '../widgets/suppress-event.js';
import { boardCheck, type Point } from './board.js';
import type { CheckDefinition } from './harness.js';
import { SETTLE_MS } from './pump-checks.js';

const POINTERS = ['isWidget', 'watchPointers', 'parentOf', 'boundsOf'] as const;
const GEOMETRY = ['isWidget', 'parentOf', 'boundsOf', 'widgetAt', 'contentsOf', 'placeOf', 'putAt'] as const;
const DRAGGING = [
  ...POINTERS,
  ...GEOMETRY,
  'capturePointer',
  'float',
  'createGap',
  'listen',
  'onDestroy',
] as const;

export const pointerChecks: CheckDefinition[] = [
  boardCheck(
    'a widget can be found from a point, and moved between containers',
    GEOMETRY,
    async (table, { window, columns, cards }) => {
      const { toolkit } = table;
      const path: object[] = [];
      for (
        let widget = toolkit.widgetAt(window, ...table.at(cards[1]!));
        widget;
        widget = toolkit.parentOf(widget)
      )
        path.push(widget);
      assert(
        path.includes(cards[1]!) && path.includes(columns[0]) && path.at(-1) === window,
        'The point leads elsewhere.',
      );
      assert.equal(toolkit.widgetAt(window, -5, -5), undefined);
      assert.equal(toolkit.contentsOf(columns[0]).horizontal, false);

      const home = toolkit.placeOf(cards[1]!);
      toolkit.putAt(cards[1]!, { container: columns[1], index: 0 });
      toolkit.putAt(cards[0]!, { container: columns[1], index: 1 });
      await table.expectOrder([2], [1, 0]);
      toolkit.putAt(cards[0]!, undefined);
      assert.deepEqual([toolkit.placeOf(cards[0]!), toolkit.boundsOf(cards[0]!)], [undefined, undefined]);
      toolkit.putAt(cards[1]!, home);
      await table.expectOrder([2, 1], []);
    },
  ),

  boardCheck(
    'a pointer is followed outside its widget and its window, until it comes up',
    POINTERS,
    async (table, board, { engine, within }) => {
      const card = board.cards[1]!;
      const [x, y] = table.at(card);
      const { x: left, y: top } = table.boundsOf(card);
      const outside: Point = [table.boundsOf(board.window).width + 30, y];
      const seen: number[][] = [];
      const job = engine.start(function* () {
        const pointer = yield* pointerDown(card);
        seen.push([pointer.x + left, pointer.y + top, pointer.button]);
        yield* restOfPointerEvents(card, pointer).forEach(({ windowX, windowY }) =>
          seen.push([windowX, windowY]),
        );
        return pointer.cancelled;
      });
      await board.press(x, y);
      await board.moveTo(...outside);
      await board.release();
      assert.equal(await within('the pointer comes up', job), false);
      assert.deepEqual(
        [seen[0], seen.at(-1)].map((numbers) => numbers!.map(Math.round)),
        [[x, y, 1], outside],
      );
    },
  ),

  boardCheck(
    'each down of many quick clicks has its up, also on a container',
    POINTERS,
    async (table, { columns, cards }, { engine }) => {
      let log = '';
      engine.start(function* () {
        for (;;) {
          const pointer = yield* pointerDown(columns[0]);
          log += 'd';
          yield* pointerUp(columns[0], pointer);
          log += pointer.cancelled ? 'x' : 'u';
        }
      });
      for (let i = 0; i < 10; i++) await table.click(cards[0]!);
      await table.until('ten clicks arrive', () => log.length >= 20);
      assert.equal(log, 'du'.repeat(10));
    },
  ),

  boardCheck(
    'a card is dragged to a gap in another column, which is no click, and can be clicked there',
    DRAGGING,
    async (table, board) => {
      const { columns, cards } = board;
      const log = table.enableDragging();
      table.toolkit.putAt(cards[2]!, { container: columns[1], index: 0 });
      await table.expectOrder([0, 1], [2]);
      const top = table.boundsOf(cards[2]!).y;
      await table.carry(cards[0]!, table.at(cards[2]!, 0.25));
      await table.until(
        'the gap pushes a card down',
        () => table.boundsOf(cards[2]!).y >= top + table.boundsOf(cards[0]!).height,
      );
      await board.release();
      await table.until('the drag ends', () => log.includes('end'));
      await table.expectOrder([1], [0, 2]);
      assert.equal(table.toolkit.contentsOf(columns[1]).children.length, 2);
      await table.click(cards[0]!);
      await table.until('the click arrives', () => log.includes('click'));
      assert.deepEqual(log, ['start', 'end', 'click']);
    },
  ),

  boardCheck('a card that is released outside the window goes home', DRAGGING, async (table, board) => {
    const log = table.enableDragging();
    await table.carry(board.cards[1]!, table.at(board.columns[1]));
    await board.moveTo(table.boundsOf(board.window).width + 30, 20);
    await board.release();
    await table.until('the drag ends', () => log.includes('end'));
    await table.expectOrder([0, 1, 2], []);
  }),

  boardCheck('a long press starts a drag, and its release is no click', DRAGGING, async (table, board) => {
    const log = table.enableDragging({ dragTimeout: 30 });
    await board.press(...table.at(board.cards[0]!));
    await table.until('the drag starts', () => log.includes('start'));
    await board.release();
    await table.until('the drag ends', () => log.includes('end'));
    await table.expectOrder([0, 1, 2], []);
    await setTimeout(SETTLE_MS);
    assert.deepEqual(log, ['start', 'end']);
  }),

  boardCheck(
    'a press that is stopped reaches no widget and starts no drag, and the next is a click',
    DRAGGING,
    async (table, board, { engine, harness }) => {
      const card = board.cards[0]!;
      const log = table.enableDragging();
      if (harness.pressEvent)
        table.toolkit.listen(card, harness.pressEvent, () => (log.push('press'), false));
      const job = engine.start(function* () {
        for (;;) {
          const { windowX } = yield* pointerUp(card, yield* pointerDown(card, { stopDispatching: true }));
          log.push(`up at ${Math.round(windowX)}`);
        }
      });
      const [[x, y], outside] = [table.at(card), table.boundsOf(board.window).width + 30];
      // Toolkits make events of their own for a double click.
      for (let i = 0; i < 3; i++) await table.click(card);
      await board.press(x, y);
      await board.moveTo(outside, y);
      await board.release();
      await table.until('four releases arrive', () => log.length >= 4);
      await setTimeout(SETTLE_MS);
      assert.deepEqual(
        log.splice(0),
        [x, x, x, outside].map((at) => `up at ${at}`),
      );
      job.cancel();
      await table.expectOneClick(log);
    },
  ),

  boardCheck(
    'moves and a release that are stopped are no click and no drag, and the next is a click',
    DRAGGING,
    async (table, board, { engine, harness, within }) => {
      const card = board.cards[0]!;
      const log = table.enableDragging();
      const [x, y] = table.at(card);
      if (harness.pressEvent)
        table.toolkit.listen(card, harness.pressEvent, () => (log.push('press'), false));
      for (const path of [[table.boundsOf(board.window).width + 30, x + 20], []]) {
        const job = engine.start(function* () {
          return yield* restOfPointerEvents(card, yield* pointerDown(card), {
            stopDispatching: true,
          }).toArray();
        });
        await board.press(x - 10 * path.length, y);
        for (const to of path) await board.moveTo(to, y);
        await board.release();
        const last = (await within('the pointer comes up', job)).at(-1);
        assert.equal(last && Math.round(last.windowX), path.at(-1));
        await setTimeout(SETTLE_MS);
        assert.deepEqual(log.splice(0), harness.pressEvent ? ['press'] : []);
      }
      await table.expectOneClick(log);
    },
  ),

  boardCheck('closing the window in the middle of a drag cancels it', DRAGGING, async (table, board) => {
    const log = table.enableDragging({ onDragCancel: (drag) => (drag.restore(), log.push('cancel')) });
    await table.carry(board.cards[0]!, table.at(board.columns[1]));
    await board.close();
    await table.until('the drag ends', () => log.includes('end'));
    await board.release();
    assert.deepEqual(log, ['start', 'cancel', 'end']);
  }),

  boardCheck(
    'a suppressed click reaches no handler, and the next does',
    ['isWidget', 'boundsOf', 'listen', 'suppress'],
    async (table, { cards }, { engine, harness, within }) => {
      const clicked = engine.start(event(cards[0]!, harness.clickEvent));
      const [first, second] = [1, 2].map(() => suppressEvent(cards[0]!, harness.clickEvent));
      first!.dispose();
      const later = engine.start(event(cards[1]!, harness.clickEvent));
      for (const card of cards.slice(0, 2)) await table.click(card);
      await within('a later click on another card arrives', later);
      assert(!clicked.finished, 'The click came though it was suppressed.');
      second!.dispose();
      await table.click(cards[0]!);
      await within('the click arrives', clicked);
    },
  ),
];
