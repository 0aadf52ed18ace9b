import { resolve } from 'node:path';
import {
  confirmDialog,
  messageDialog,
  NotSupportedError,
  openFileDialog,
  saveFileDialog,
  start,
} from 'async-gui';
import { expect, test } from 'vitest';
import { manual } from '../support/engine.js';

test('scripted answers are taken in order, and the dialogs are recorded', () => {
  const engine = manual();
  for (const answer of ['/a.txt', true, undefined, undefined]) engine.answer(answer);
  const job = engine.start(function* () {
    return [
      yield* openFileDialog({ folder: 'docs' }),
      yield* confirmDialog('Replace?'),
      yield* saveFileDialog({ name: 'b.txt' }),
      yield* messageDialog('Not saved', { level: 'warning' }),
    ];
  });
  expect(job.result).toEqual(['/a.txt', true, undefined, undefined]);
  expect(engine.dialogs).toMatchObject([
    { kind: 'open', title: 'Open', folder: resolve('docs') },
    { kind: 'confirm', text: 'Replace?' },
    { kind: 'save', name: 'b.txt' },
    { kind: 'message', level: 'warning' },
  ]);
});

test('they open one at a time, and a cancelled one closes or never opens', async () => {
  const engine = manual();
  const [first, second, third] = ['1', '2', '3'].map((text) => engine.start(confirmDialog(text)));
  second.cancel();
  await new Promise((done) => setImmediate(done));
  expect(engine.dialogs).toHaveLength(1);
  first.cancel();
  expect(engine.openDialog).toBeUndefined();
  await expect.poll(() => engine.openDialog?.text).toBe('3');
  engine.answer();
  expect([third.result, engine.dialogs.length]).toEqual([false, 2]);
});

test("the end of a dialog's parent cancels the job", () => {
  const engine = manual();
  const parent = engine.createWidget();
  const job = engine.start(messageDialog('Hello', { parent }));
  parent.destroy();
  expect([job.state, engine.openDialog]).toEqual(['cancelled', undefined]);
});

test('an answer of the wrong kind is an error', async () => {
  const engine = manual();
  engine.answer('/a.txt');
  await expect(engine.start(confirmDialog('Sure?'))).rejects.toThrow('takes a boolean');
  engine.start(openFileDialog());
  expect(() => engine.answer(true)).toThrow('takes a string');
});

test('bad input is named', async () => {
  expect(() => messageDialog(5)).toThrow('text of messageDialog()');
  expect(() => messageDialog('a', { level: 'fatal' })).toThrow('"level"');
  expect(() => openFileDialog({ name: 'a' })).toThrow('no option "name"');
  for (const extensions of [['.txt'], ['*.txt'], [], 'txt'])
    expect(() => openFileDialog({ filters: [{ name: 'Text', extensions }] })).toThrow('"filters"');
  await expect(manual().start(confirmDialog('a', { parent: {} }))).rejects.toThrow('"parent"');
  await expect(start(confirmDialog('a'))).rejects.toThrow(NotSupportedError);
});
