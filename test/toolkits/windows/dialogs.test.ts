import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  confirmDialog,
  folderDialog,
  messageDialog,
  openFileDialog,
  openFilesDialog,
  saveFileDialog,
} from 'async-gui';
import koffi from 'koffi';
import { expect, test } from 'vitest';
import { reported } from '../../support/engine.js';
import { folderWith } from '../../support/project.js';
import { answerDialog, call, click, findWindow, shownWindow, showWindow, tk } from '../../support/win32.js';

const isEnabled = (window) => call('int IsWindowEnabled(intptr_t)', window) !== 0;

function textFrom(read) {
  const text = Buffer.alloc(2000);
  return text.toString('utf16le', 0, 2 * read(text, text.length / 2));
}

function accentedFolder() {
  const folder = join(folderWith(), 'mes cafés 日本');
  mkdirSync(folder);
  expect(folder).toMatch(/^[A-Z]:\\/);
  return folder;
}

test.each([
  ['message', (title) => messageDialog('Hello', { title })],
  ['confirm', (title) => confirmDialog('Sure?', { title })],
  ['open', (title) => openFileDialog({ title })],
  ['save', (title) => saveFileDialog({ title })],
  ['folder', (title) => folderDialog({ title })],
  ['several files', (title) => openFilesDialog({ title })],
])("a %s dialog is Windows' own, holds up no promise, and goes when it is cancelled", async (kind, show) => {
  const engine = tk();
  let clicks = 0;
  const button = engine.root.create('ttk::button', { command: () => clicks++ }).pack();
  const window = await showWindow(engine);
  const title = `é 😀 ${kind}`;
  const job = engine.start(show(title));
  const dialog = await findWindow(title);
  expect(await readFile(import.meta.filename, 'utf8')).toContain('holds up no promise');
  expect([
    textFrom((...room) => call('int GetClassNameW(intptr_t, void *, int)', dialog, ...room)),
    call('intptr_t GetWindow(intptr_t, uint)', dialog, 4),
    isEnabled(window),
  ]).toEqual(['#32770', window, false]);
  job.cancel();
  await expect.poll(() => [shownWindow(title), isEnabled(window)]).toEqual([undefined, true]);
  await click(engine, button);
  await expect.poll(() => clicks).toBe(1);
});

test('the focus comes back when a dialog is cancelled', async () => {
  const engine = tk();
  const entry = engine.root.create('ttk::entry').pack();
  await click(engine, entry);
  const focus = () => engine.tcl.call('focus');
  await expect.poll(focus).toBe(entry.name);
  const job = engine.start(messageDialog('Hello', { title: 'Brief' }));
  const dialog = await findWindow('Brief');
  await expect.poll(() => [call('intptr_t GetForegroundWindow()'), focus()]).toEqual([dialog, '']);
  job.cancel();
  await expect.poll(() => [shownWindow('Brief'), focus()]).toEqual([undefined, entry.name]);
});

test('a file is opened from a folder with spaces and accents, and the working folder stays', async () => {
  const [engine, folder] = [tk(), accentedFolder()];
  const current = koffi.load('kernel32.dll').func('uint GetCurrentDirectoryW(uint, void *)');
  const workingFolder = () => textFrom((text, size) => current(size, text));
  const before = workingFolder();
  writeFileSync(join(folder, 'été.txt'), '');
  const job = engine.start(openFileDialog({ title: 'Pick', folder }));
  await findWindow('Pick');
  const during = workingFolder();
  await answerDialog({ kind: 'open', title: 'Pick' }, 'été.txt');
  expect([await job, during, workingFolder()]).toEqual([join(folder, 'été.txt'), before, before]);
});

test.each([
  ['~$é.txt', '~$é.txt'],
  ['notes', 'notes.txt'],
  ['10:30 <a/b>.txt', '10_30 _a_b_.txt'],
])('the name %s is saved as %s', async (name, saved) => {
  const [engine, folder] = [tk(), accentedFolder()];
  const filters = [{ name: 'Text', extensions: ['txt', 'md'] }];
  const job = engine.start(saveFileDialog({ title: 'Keep', folder, name, filters }));
  await answerDialog({ kind: 'save', title: 'Keep' }, true);
  expect([await job, readdirSync(folder)]).toEqual([join(folder, saved), []]);
});

test('it asks before replacing a file', async () => {
  const [folder, engine] = [folderWith({ 'taken.txt': '' }), tk()];
  const job = engine.start(saveFileDialog({ title: 'Keep', folder, name: 'taken.txt' }));
  const dialog = await findWindow('Keep');
  await answerDialog({ kind: 'save', title: 'Keep' }, true);
  await expect.poll(() => isEnabled(dialog)).toBe(false);
  expect([job.state, existsSync(join(folder, 'taken.txt'))]).toEqual(['started', true]);
  job.cancel();
  await expect.poll(() => shownWindow('Keep')).toBe(undefined);
});

test('a dialog whose process is killed is reported, and its window works again', async () => {
  const engine = tk();
  const window = await showWindow(engine);
  const job = engine.start(confirmDialog('Sure?', { title: 'Doomed' }));
  const pid = new Uint32Array(1);
  call('uint GetWindowThreadProcessId(intptr_t, void *)', await findWindow('Doomed'), pid);
  process.kill(pid[0]);
  expect([await job, isEnabled(window), engine.tcl.call('grab', 'current')]).toEqual([false, true, '']);
  expect(String(await reported(engine))).toMatch(/could not show the dialog: its process exited/);
});
