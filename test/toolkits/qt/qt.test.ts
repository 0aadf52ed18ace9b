import { event, InvalidStateError } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { forever, track } from '../../support/engine.js';
import { launch, node } from '../../support/project.js';
import { kitProject, testToolkit } from '../../support/toolkit-suite.js';
import { clickIn } from '../../support/window.js';

const kit = await testToolkit('qt');

describe.skipIf(!kit)('QtEngine', async () => {
  const qt = kit && (await import('@nodegui/nodegui'));
  function running() {
    const engine = track((onError) => kit.createEngine({ onError }));
    void engine.run();
    return engine;
  }

  test('finds mainApp by itself, and its quit() closes the engine', () => {
    const engine = running();
    expect(engine.mainApp).toBeInstanceOf(qt.QApplication);
    qt.QApplication.instance().quit();
    expect(engine.closed).toBe(true);
  });

  test('carries out deferred deletes', async () => {
    running();
    const widget = new qt.QWidget();
    widget.deleteLater();
    await expect.poll(() => widget.native).toBeNull();
  });

  test.each(['delete', 'deleteLater'])(
    "%s() on a parent cancels a child's jobs while it can still be used",
    async (how) => {
      const engine = running();
      const parent = new qt.QWidget();
      const label = new qt.QLabel(parent);
      label.setText('alive');
      let seen;
      const job = engine.start(
        function* () {
          try {
            yield* forever;
          } finally {
            seen = label.text();
          }
        },
        { owner: label },
      );
      parent[how]();
      await expect.poll(() => label.native).toBeNull();
      expect([job.state, seen]).toEqual(['cancelled', 'alive']);
      expect(() => engine.toolkit.getProperty(label, 'text')).toThrow(InvalidStateError);
    },
  );

  test('a widget that Qt deletes by itself is noticed too', async () => {
    const engine = running();
    const area = new qt.QScrollArea();
    const first = new qt.QLabel();
    area.setWidget(first);
    const job = engine.start(forever, { owner: first });
    area.setWidget(new qt.QLabel());
    expect(job.state).toBe('cancelled');
  });

  test('hiding the last window does not close the engine, nor does closing it when Qt is told so', async () => {
    const engine = running();
    const { window } = kit.openWindow(engine, 'Hidden');
    window.hide();
    window.show();
    engine.mainApp.setQuitOnLastWindowClosed(false);
    window.close();
    await expect.poll(() => window.native).toBeNull();
    engine.mainApp.setQuitOnLastWindowClosed(true);
    expect(engine.closed).toBe(false);
  });

  test('properties have their own types, and one with no signal can be watched', async () => {
    const { toolkit } = running();
    const label = new qt.QLabel();
    const seen = [];
    toolkit.watchProperty(label, 'text', (text) => seen.push(text));
    label.setText('12');
    await expect.poll(() => seen).toEqual(['12']);
    toolkit.setProperty(label, 'indent', 12);
    expect(
      ['text', 'indent', 'enabled', 'windowOpacity', 'textFormat'].map((name) =>
        toolkit.getProperty(label, name),
      ),
    ).toEqual(['12', 12, true, 1, qt.TextFormat.AutoText]);
    expect(() => toolkit.setProperty(label, 'text', {})).toThrow('cannot be set to');
    expect(() => toolkit.getProperty(label, 'size')).toThrow('QSize');
  });

  test('a signal gives its argument', () => {
    const field = new qt.QLineEdit();
    const job = running().start(event(field, 'textChanged', { filter: (text) => text.length > 1 }));
    for (const text of ['a', 'ab']) field.setText(text);
    expect(job.result).toBe('ab');
  });

  test('without GLib it falls back to polling', async () => {
    const source = `import * as kit from './kits/qt.js';
      const engine = kit.createEngine();
      kit.openWindow(engine, 'No GLib').onClick(() => { console.log('clicked'); engine.quit(); });
      await engine.run();`;
    const { ended } = launch(kitProject({ 'main.js': source }), ['main.js'], { QT_NO_GLIB: '1' });
    await clickIn('No GLib');
    expect(await ended).toEqual({ code: 0, stdout: 'clicked\n', stderr: '' });
  });

  test("without GLib, jobs go on in Qt's loops", async () => {
    const source = `import { conformanceChecks } from 'async-gui/testing';
      import { createEngine, createLoop, setTimer } from './kits/qt.js';
      for (const { name, run } of conformanceChecks({ createEngine, createLoop, setTimer }, { timeout: 20_000 }))
        if (/ a loop/.test(name)) await run().then(() => console.log(name));`;
    const { code, stdout, stderr } = await node(kitProject({ 'main.js': source }), ['main.js'], {
      QT_NO_GLIB: '1',
    });
    expect(code, stderr).toBe(0);
    expect(stdout).toContain('a job can open a loop inside the loop of another');
  });
});
