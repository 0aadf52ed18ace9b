import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import {
  choiceDialog,
  confirmClose,
  event,
  folderDialog,
  openFilesDialog,
  requestClose,
  saveFileDialog,
  sleep,
} from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/project.js';
import { needsUnix } from '../../support/skip.js';
import { testToolkit } from '../../support/toolkit-suite.js';
import {
  answerDialog,
  caughtUp,
  click,
  clickIn,
  findWindow,
  hasTk,
  tk,
  xdotool,
} from '../../support/window.js';

await testToolkit('tk');

describe.skipIf(!hasTk)('in Tk', () => {
  test.each([
    ['are shown whole', 70, true],
    ['can be scrolled, if no dialog could be as wide', 700, false],
  ])('long choices %s', async (_, length, fits) => {
    const engine = tk();
    const { tcl } = engine;
    const choices = ['1', '2'].map((last) => last.padStart(length, '0'));
    engine.start(choiceDialog('Which?', choices, { title: 'Long' }));
    await findWindow('Long');
    const list = '.__tk__form.page.input.list';
    await expect.poll(() => tcl.call('winfo', 'viewable', list)).toBe('1');
    const [, shownPart] = tcl.call(list, 'xview').split(' ').map(Number);
    const hasScrollbar = tcl.call(list, 'cget', '-xscrollcommand') !== '';
    expect([shownPart === 1, hasScrollbar]).toEqual([fits, !fits]);
  });

  test("Tcl's own sockets wake the engine", async () => {
    const { tcl } = tk();
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const connected = once(server, 'connection');
    const channel = tcl.call('socket', '127.0.0.1', server.address().port);
    const line = new Promise((resolve) => {
      tcl.call(
        'fileevent',
        channel,
        'readable',
        tcl.createCommand(() => (resolve(tcl.call('gets', channel)), tcl.call('close', channel))),
      );
    });
    const [socket] = await connected;
    setTimeout(() => socket.end('late\n'), 100);
    expect(await line).toBe('late');
  });

  test('a watcher sees typing and variables, and numbers are numbers', async () => {
    const engine = tk();
    const { root, tcl, toolkit } = engine;
    const variable = tcl.variable(0);
    const [entry, bar] = [root.create('entry').pack(), root.create('ttk::progressbar', { variable })];
    const seen = [];
    toolkit.watchProperty(entry, 'text', (text) => seen.push(text));
    toolkit.watchProperty(bar, 'value', (value) => seen.push(value));
    await click(engine, entry);
    tcl.call('focus', '-force', entry);
    await xdotool('type', '12');
    await expect.poll(() => seen).toEqual(['1', '12']);
    variable.value = 40;
    await expect.poll(() => seen).toEqual(['1', '12', 40]);
  });

  test.each(['button', 'ttk::button'])(
    "a %s is 'clicked' unless it is disabled, and <Destroy> can be waited for",
    (kind) => {
      const engine = tk();
      const button = engine.root.create(kind, { state: 'disabled' });
      const [clicked, destroyed] = ['clicked', '<Destroy>'].map((name) => engine.start(event(button, name)));
      button.call('invoke');
      expect(clicked.state).toBe('started');
      button.configure({ state: 'normal' }).call('invoke');
      button.destroy();
      expect([clicked.state, destroyed.state]).toEqual(['finished', 'finished']);
    },
  );

  test.each([
    ['a b', ['a', 'b']],
    ['{a b}', ['a b']],
    ['one name.txt', ['one name.txt']],
    ['odd {', ['odd {']],
    ['sub/c a', ['sub/c', 'a']],
  ])('in the dialog for several files, the typed text %j gives %j', async (typed, names) => {
    needsUnix('the dialogs that Tk draws');
    const folder = folderWith({ a: '', b: '', 'a b': '', 'one name.txt': '', 'odd {': '', 'sub/c': '' });
    const job = tk().start(openFilesDialog({ title: 'Pick', folder }));
    await answerDialog({ kind: 'open', title: 'Pick' }, typed);
    expect(await job).toEqual(names.map((name) => join(folder, name)));
  });

  test('and if one of the files is missing, it says so and gives none', async () => {
    needsUnix('the dialogs that Tk draws');
    const engine = tk();
    const job = engine.start(openFilesDialog({ title: 'Pick', folder: folderWith({ a: '' }) }));
    await answerDialog({ kind: 'open', title: 'Pick' }, 'a missing');
    await expect
      .poll(() => engine.tcl.call('.__tk_filedialog.__tk__messagebox.msg', 'cget', '-text'))
      .toContain('missing');
    expect(job.state).toBe('started');
  });

  test('OK in the folder dialog gives the folder that was clicked once', async () => {
    needsUnix('the dialogs that Tk draws');
    const [engine, folder] = [tk(), folderWith({ 'inner folder/a': '' })];
    const job = engine.start(folderDialog({ title: 'Pick', folder }));
    const contents = '.__tk_choosedir.contents';
    const offsetOf = (axis) =>
      engine.tcl.call('winfo', axis, `${contents}.icons`) - engine.tcl.call('winfo', axis, '.__tk_choosedir');
    // The offsets are wrong until Tk has laid the dialog out, and has heard where the window manager has put it.
    await caughtUp('Pick');
    await expect.poll(() => engine.tcl.call('winfo', 'viewable', `${contents}.icons`)).toBe('1');
    await caughtUp('Pick');
    await clickIn('Pick', offsetOf('rootx') + 40, offsetOf('rooty') + 14);
    await expect.poll(() => engine.tcl.call(`${contents}.icons`, 'selection', 'get')).toBe('0');
    await click(engine, `${contents}.f2.ok`);
    expect(await job).toBe(join(folder, 'inner folder'));
  });

  test('the folder dialog leaves the working folder alone', async () => {
    needsUnix('the dialogs that Tk draws');
    const [engine, before, folder] = [tk(), process.cwd(), folderWith({ 'sub/a': '' })];
    const job = engine.start(folderDialog({ title: 'Pick', folder }));
    await answerDialog({ kind: 'folder', title: 'Pick' }, join(folder, 'sub/'));
    expect([await job, engine.tcl.call('pwd')]).toEqual([join(folder, 'sub'), before]);
  });

  test("a protocol of the program's own runs once confirmClose agrees, and is back when that is disposed", () => {
    const { root } = tk();
    const [log, answers] = [[], [false, true]];
    root.wm('protocol', 'WM_DELETE_WINDOW', () => log.push('own'));
    const asking = confirmClose(root, () => (log.push('asked'), answers.shift()));
    for (let press = 0; press < 2; press++) requestClose(root);
    asking.dispose();
    requestClose(root);
    expect(log).toEqual(['asked', 'asked', 'own', 'own']);
  });

  test('jobs go on while the save dialog asks whether to replace a file', async () => {
    needsUnix('the dialogs that Tk draws');
    const engine = tk();
    const folder = folderWith({ taken: '' });
    const job = engine.start(saveFileDialog({ title: 'Save it', folder, name: 'taken' }));
    await answerDialog({ kind: 'save', title: 'Save it' }, true);
    await expect
      .poll(() => engine.tcl.call('winfo', 'exists', '.__tk_filedialog.__tk__messagebox'))
      .toBe('1');
    engine.tcl.call('wm', 'title', '.__tk_filedialog.__tk__messagebox', 'Replace');
    await Promise.all([engine.start(sleep(10)), findWindow('Replace')]);
    await answerDialog({ kind: 'confirm', title: 'Replace' }, true);
    expect(await job).toBe(join(folder, 'taken'));
  });
});
