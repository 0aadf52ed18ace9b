import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { event, saveFileDialog, sleep } from 'async-gui';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../support/project.js';
import { needsUnix } from '../../support/skip.js';
import { testToolkit } from '../../support/toolkit-suite.js';
import { answerDialog, click, findWindow, hasTk, tk, xdotool } from '../../support/window.js';

await testToolkit('tk');

describe.skipIf(!hasTk)('in Tk', () => {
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
