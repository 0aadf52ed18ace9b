import { resolve } from 'node:path';
import {
  choiceDialog,
  confirmClose,
  confirmDialog,
  Engine,
  folderDialog,
  messageDialog,
  NotSupportedError,
  openFileDialog,
  openFilesDialog,
  promptDialog,
  saveFileDialog,
  start,
  translateDialogs,
  withProgress,
} from 'async-gui';
import { Localizer } from 'async-gui/i18n';
import { expect, onTestFinished, test } from 'vitest';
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

test('folders, several files, prompts and choices are scripted too', async () => {
  const engine = manual();
  const answers = ['/photos', ['/a', '/b'], '', 'Skip'];
  const askAll = async () => [
    await folderDialog({ folder: 'docs' }),
    await openFilesDialog(),
    await promptDialog('Name:', { initial: 'old', password: true }),
    await choiceDialog('It exists.', ['Replace', 'Skip']),
  ];
  for (const answer of answers) engine.answer(answer);
  expect(await engine.start(askAll)).toEqual(answers);
  expect(engine.dialogs).toEqual([
    { kind: 'folder', title: 'Select Folder', folder: resolve('docs') },
    { kind: 'openFiles', title: 'Open', folder: resolve() },
    { kind: 'prompt', title: 'Input', text: 'Name:', initial: 'old', password: true },
    { kind: 'choice', title: 'Choose', text: 'It exists.', choices: ['Replace', 'Skip'] },
  ]);
  answers.forEach(() => engine.answer());
  expect(await engine.start(askAll)).toEqual(answers.map(() => undefined));
});

test.each([
  [() => folderDialog(), ['/a'], 'takes a string'],
  [() => openFileDialog(), ['/a'], 'takes a string'],
  [() => openFilesDialog(), '/a', 'takes an array of paths'],
  [() => openFilesDialog(), ['/a', 1], 'takes an array of paths'],
  [() => promptDialog('Name:'), true, 'takes a string'],
  [() => promptDialog('Name:'), null, 'takes a string'],
  [() => choiceDialog('Which?', ['a', 'b']), 'c', "takes one of 'a', 'b'"],
  [() => choiceDialog('Which?', ['a', 'b']), 0, "takes one of 'a', 'b'"],
])('%s refuses the answer %j, scripted or not', async (make, answer, message) => {
  const engine = manual();
  engine.answer(answer);
  await expect(engine.start(make())).rejects.toThrow(message);
  const job = engine.start(make());
  expect(() => engine.answer(answer)).toThrow(message);
  expect(job.state).toBe('started');
});

test('bad choices and prompts are named', () => {
  for (const choices of [[], 'ab', undefined])
    expect(() => choiceDialog('a', choices)).toThrow('one or more labels');
  expect(() => choiceDialog('a', ['x', 1])).toThrow('must be a string');
  expect(() => choiceDialog('a', ['x', ''])).toThrow('is empty');
  expect(() => choiceDialog('a', ['x', 'x'])).toThrow("'x' twice");
  expect(() => promptDialog('a', { initial: 'two\nlines' })).toThrow('one line');
  expect(() => promptDialog('a', { initial: 'é'.repeat(40_000) })).toThrow('too long');
  expect(() => promptDialog('a', { default: 'b' })).toThrow('no option "default"');
  expect(() => folderDialog({ filters: [] })).toThrow('no option "filters"');
});

test('an adapter that has only showDialog gets no other kind of request', async () => {
  const [engine, window, requests] = [new Engine(), {}, []];
  onTestFinished(() => engine.close());
  engine.toolkit.showDialog = (request, answer) => (requests.push(request), answer(true), () => {});
  engine.toolkit.isWidget = (value) => value === window;
  for (const [dialog, hook] of [
    [folderDialog(), 'showFolderDialog'],
    [openFilesDialog(), 'showOpenFilesDialog'],
    [promptDialog('a'), 'showPromptDialog'],
    [choiceDialog('a', ['b']), 'showChoiceDialog'],
    [withProgress('a', () => requests.push('the block ran')), 'showProgressDialog'],
  ]) {
    await expect(engine.start(dialog)).rejects.toMatchObject({
      name: 'NotSupportedError',
      message: expect.stringContaining(hook),
    });
  }
  expect(() => confirmClose(window, () => true)).toThrow(NotSupportedError);
  expect(await engine.start(confirmDialog('Sure?'))).toBe(true);
  expect(requests).toStrictEqual([{ kind: 'confirm', title: 'Confirm', text: 'Sure?' }]);
});

test('translations are read as each dialog opens, and the latest is in force until it is disposed', () => {
  const engine = manual();
  const shown = (options) => (engine.start(confirmDialog('a', options)).cancel(), engine.dialogs.at(-1));
  const table = translateDialogs({ Confirm: 'Frage', Yes: 'Ja' });
  onTestFinished(table.dispose);
  expect(shown()).toMatchObject({ title: 'Frage', labels: { Yes: 'Ja' } });
  expect(shown({ title: 'Confirm' }).title).toBe('Confirm');

  let lang = 'fr';
  const live = translateDialogs((text) => `${text} in ${lang}`);
  expect(shown().labels.No).toBe('No in fr');
  lang = 'ja';
  expect(shown().labels.No).toBe('No in ja');
  live.dispose();
  expect(shown().labels).toEqual({ Confirm: 'Frage', Yes: 'Ja' });
  table.dispose();
  expect(shown()).not.toHaveProperty('labels');
});

test('a bad translation is named', async () => {
  expect(() => translateDialogs({ Okay: 'Gut' })).toThrow('no option "Okay"');
  expect(() => translateDialogs(new Localizer())).toThrow('localizer._(text)');
  onTestFinished(translateDialogs(() => 5).dispose);
  await expect(manual().start(confirmDialog('a'))).rejects.toThrow('translation of "OK"');
});
