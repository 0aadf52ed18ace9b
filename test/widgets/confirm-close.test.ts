import { confirmClose, confirmDialog, requestClose, sleepForever, withProgress } from 'async-gui';
import { expect, test } from 'vitest';
import { manual, reported } from '../support/engine.js';

function windowWith(...handlers) {
  const engine = manual();
  const window = engine.createWidget();
  return { engine, window, handles: handlers.map((handler) => confirmClose(window, handler)) };
}

test('the window stays for No, closes for Yes, and is asked once however often the button is pressed', () => {
  const { engine, window } = windowWith(() => confirmDialog('Quit?'));
  for (const answer of [false, true]) {
    requestClose(window);
    requestClose(window);
    expect(window.exists).toBe(true);
    engine.answer(answer);
  }
  expect([window.exists, engine.dialogs.length]).toEqual([false, 2]);
});

test('the handler may be async', async () => {
  const { engine, window } = windowWith(async () => await confirmDialog('Quit?'));
  engine.answer(true);
  requestClose(window);
  await engine.idle();
  expect(window.exists).toBe(false);
});

test.each([
  ['fails', () => Promise.reject(new Error('The disk is full')), 'The disk is full'],
  ['forgets to answer', function* () {}, 'must give true to close the window or false'],
])(
  'if the handler %s, that is reported, the window stays, and the button asks again',
  async (_, handler, message) => {
    const { engine, window } = windowWith(handler);
    for (let round = 0; round < 2; round++) {
      requestClose(window);
      await engine.idle();
      expect((await reported(engine)).map((error) => error.message)).toEqual([
        expect.stringContaining(message),
      ]);
    }
    expect(window.exists).toBe(true);
  },
);

test('a save that the user cancels keeps the window', () => {
  const { engine, window } = windowWith(function* () {
    yield* withProgress('Saving', () => sleepForever(), { delay: 0 });
    return true;
  });
  requestClose(window);
  engine.answer();
  expect([window.exists, engine.openDialog]).toEqual([true, undefined]);
});

test('several handlers are asked in turn until one refuses, and a disposed one is not', () => {
  const asked = [];
  const answering = (name, answer) => () => (asked.push(name), answer);
  const { window, handles } = windowWith(answering('a', true), answering('b', false), answering('c', true));
  requestClose(window);
  expect([asked.splice(0), window.exists]).toEqual([['a', 'b'], true]);
  handles[1].dispose();
  requestClose(window);
  expect([asked, window.exists]).toEqual([['a', 'c'], false]);
});

test('destroying the window does not ask, and cancels a job that is asking', () => {
  const { engine, window } = windowWith(() => confirmDialog('Quit?'));
  requestClose(window);
  window.destroy();
  requestClose(window);
  confirmClose(window, () => true).dispose();
  expect([engine.openDialog, engine.dialogs.length]).toEqual([undefined, 1]);
});

test('bad input is named', () => {
  const { engine, window } = windowWith();
  expect(() => confirmClose({}, () => true)).toThrow('must be a widget');
  expect(() => confirmClose(window, true)).toThrow('must be a function');
  expect(() => requestClose(engine.createWidget({}, window))).toThrow('takes a window');
});
