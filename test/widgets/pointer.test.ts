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
import { expect, test } from 'vitest';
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
