import {
  Engine,
  MotionEventAlreadyEndedError,
  NotSupportedError,
  pointerDown,
  pointerUp,
  restOfPointerEvents,
  sleep,
  spawn,
} from 'async-gui';
import { draggable } from 'async-gui/drag';
import { describe, expect, test } from 'vitest';
import { manual, track } from '../support/engine.js';
import { headlessBoard } from '../support/headless-harness.js';

function setUp() {
  const engine = manual();
  const board = headlessBoard(engine);
  return { engine, ...board, pointer: (options) => engine.createPointer(board.window, options) };
}

function* strokeOf(widget, pointer) {
  return (yield* restOfPointerEvents(widget, pointer).toArray()).map(({ x, y }) => [x, y]);
}

test('positions are from the widget and from the window', () => {
  const { engine, cards, pointer } = setUp();
  const job = engine.start(function* () {
    const down = yield* pointerDown(cards[1]);
    return [{ ...down }, yield* pointerUp(cards[1], down)];
  });
  pointer({ button: 3 }).press([10, 35]).release([-5, 0]);
  expect(job.result).toEqual([
    { x: 10, y: 5, windowX: 10, windowY: 35, type: 'mouse', button: 3, ended: false, cancelled: false },
    { x: -5, y: -30, windowX: -5, windowY: 0 },
  ]);
});

test('each finger has its own moves', () => {
  const { engine, window, pointer } = setUp();
  const job = engine.start(function* () {
    return yield [
      yield* spawn(strokeOf(window, yield* pointerDown(window))),
      yield* spawn(strokeOf(window, yield* pointerDown(window))),
    ];
  });
  const [a, b] = [1, 2].map((n) => pointer({ type: 'touch' }).press([n, n]));
  a.moveTo([5, 5]);
  b.moveTo([6, 6]).release();
  a.release([7, 7]);
  expect(job.result).toEqual([
    [
      [5, 5],
      [7, 7],
    ],
    [[6, 6]],
  ]);
});

test('a press beside the widget, or one that the filter refuses, does not end the wait', () => {
  const { engine, cards, pointer } = setUp();
  const job = engine.start(pointerDown(cards[0], { filter: ({ button }) => button === 2 }));
  pointer({ button: 2 }).press(cards[1]);
  pointer().press(cards[0]);
  expect(job.state).toBe('started');
  pointer({ button: 2 }).press(cards[0]);
  expect(job.result.button).toBe(2);
});

test('a job that goes on to wait on an outer widget does not get the same press', () => {
  const { engine, window, cards, pointer } = setUp();
  const job = engine.start(function* () {
    yield* pointerDown(cards[0]);
    yield* pointerDown(window);
  });
  pointer().press(cards[0]);
  expect(job.state).toBe('started');
});

test('a job that comes late gets the up, and an error for the moves', () => {
  const { engine, window, pointer } = setUp();
  const job = engine.start(function* () {
    const down = yield* pointerDown(window);
    yield* sleep(100);
    expect(() => restOfPointerEvents(window, down)).toThrow(MotionEventAlreadyEndedError);
    return (yield* pointerUp(window, down)).x;
  });
  pointer().press([1, 1]).release([9, 9]).moveTo([20, 20]);
  engine.advance(200);
  expect(job.result).toBe(9);
});

test.each(['the system', 'its window'])('a pointer is cancelled by %s', (cause) => {
  const { engine, window, cards, pointer } = setUp();
  const job = engine.start(function* () {
    const down = yield* pointerDown(cards[0]);
    yield* strokeOf(cards[0], down);
    return down;
  });
  const finger = pointer().press(cards[0]);
  if (cause === 'the system') finger.cancel();
  else window.destroy();
  expect(job.result).toMatchObject({ ended: true, cancelled: true });
});

describe('stopDispatching', () => {
  const STOP = { stopDispatching: true };
  /** The first card is draggable, and the log has what happens to it. */
  function setUpCard() {
    const { cards, ...rest } = setUp();
    const [card, log] = [cards[0], []];
    card.on('clicked', () => void log.push('click'));
    const handle = draggable(card, { onDragStart: () => log.push('drag') });
    return { ...rest, cards, card, handle, log };
  }

  test('keeps a press from later waits and outer ones, but only the press that passes the filter', () => {
    const { engine, window, card, pointer, log } = setUpCard();
    const earlier = engine.start(pointerDown(card, { filter: ({ x }) => x > 50 }));
    engine.start(pointerDown(card, { ...STOP, filter: ({ x }) => x > 50 }));
    pointer().press([10, 10]).release();
    const later = [card, window].map((widget) => engine.start(pointerDown(widget)));
    pointer().press([60, 10]).release();
    expect([log, earlier.state, later.map(({ state }) => state)]).toEqual([
      ['click'],
      'finished',
      ['started', 'started'],
    ]);
  });

  test.each([
    ['pointerDown', (widget) => pointerDown(widget, STOP)],
    [
      'restOfPointerEvents',
      function* (widget) {
        yield* restOfPointerEvents(widget, yield* pointerDown(widget), STOP).toArray();
      },
    ],
  ])('in %s keeps a long press and a long move from starting a drag', (_, wait) => {
    const { engine, window, card, pointer, log } = setUpCard();
    for (const act of [() => engine.advance(1000), (mouse) => mouse.moveTo([80, 10])]) {
      engine.start(() => wait(window));
      const mouse = pointer().press(card);
      act(mouse);
      mouse.release();
    }
    expect(log).toEqual([]);
  });

  test('lets the job start a drag of its own', () => {
    const { engine, cards, handle, pointer, log } = setUpCard();
    engine.start(function* () {
      handle.startDrag(yield* pointerDown(cards[2], STOP));
    });
    pointer().press(cards[2]);
    expect(log).toEqual(['drag']);
  });

  test('lets other streams of the pointer go on, and stops nothing once its own is closed', () => {
    const { engine, card, pointer, log } = setUpCard();
    const other = engine.start(function* () {
      const down = yield* pointerDown(card);
      restOfPointerEvents(card, down, STOP);
      return yield* strokeOf(card, down);
    });
    pointer().press([1, 1]).release([2, 2]);
    expect([other.result, log]).toEqual([[[2, 2]], []]);
    engine.start(function* () {
      restOfPointerEvents(card, yield* pointerDown(card), STOP).close();
    });
    pointer().press([1, 1]).release([2, 2]);
    expect(log).toEqual(['click']);
  });

  test('in pointerUp stops the click, but no drag', () => {
    const { engine, card, pointer, log } = setUpCard();
    engine.start(function* () {
      for (;;) yield* pointerUp(card, yield* pointerDown(card), STOP);
    });
    pointer().press(card).release();
    pointer().press(card).release([250, 10]);
    expect(log).toEqual(['drag']);
  });

  test("leaves the mouse's other buttons alone", () => {
    const { engine, card } = setUpCard();
    engine.start(pointerDown(card, STOP));
    const report = (kind, button) =>
      engine.toolkit.reportPointer({ kind, button, id: 0, x: 1, y: 1, target: card });
    expect([report('down', 3), report('down', 1), report('up', 1), report('up', 3)]).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  test('is refused if it is no boolean, or if the toolkit cannot make a widget forget a press', () => {
    const { engine, card, pointer } = setUpCard();
    expect(() => pointerDown(card, { stopDispatching: 1 })).toThrow('stopDispatching');
    const job = engine.start(pointerDown(card));
    pointer().press(card);
    expect(() => restOfPointerEvents(card, job.result, { stop: true })).toThrow('"stop"');
    engine.toolkit.capturePointer = undefined;
    expect(() => restOfPointerEvents(card, job.result, STOP)).toThrow(NotSupportedError);
    return expect(engine.start(pointerUp(card, job.result, STOP))).rejects.toThrow(NotSupportedError);
  });
});

test('bad input, and a toolkit without pointers, are named', async () => {
  const { engine, window, pointer } = setUp();
  expect(() => pointerUp(window, { x: 1 })).toThrow('pointerDown() gave');
  await expect(engine.start(pointerDown({}))).rejects.toThrow('must be a widget');
  expect(() => pointer().release()).toThrow('not down');
  expect(() => pointer().press(engine.createWidget())).toThrow('width and a height');
  const widget = {};
  const bare = track((onError) => new Engine({ onError }));
  bare.toolkit.isWidget = (value) => value === widget;
  await expect(bare.start(pointerDown(widget))).rejects.toThrow(NotSupportedError);
});
