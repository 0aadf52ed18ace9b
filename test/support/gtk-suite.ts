import { event } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { track } from './engine.js';
import { launch, node } from './project.js';
import { kitProject, testToolkit } from './toolkit-suite.js';
import { clickIn, closeWindow } from './window.js';

export async function testGtk(version) {
  const kit = await testToolkit(`gtk${version}`);
  if (!kit) return;
  const { default: gi } = await import('node-gtk');
  const Gtk = gi.require('Gtk');
  const gtk = () => track((onError) => kit.createEngine({ onError }));

  test('signals and properties of any GObject work, in either spelling', () => {
    const engine = gtk();
    const adjustment = new Gtk.Adjustment({ upper: 10 });
    const job = engine.start(event(adjustment, 'value-changed'));
    engine.toolkit.setProperty(adjustment, 'value', 2.5);
    engine.toolkit.setProperty(adjustment, 'stepIncrement', 3);
    expect([
      job.state,
      adjustment.getValue(),
      engine.toolkit.getProperty(adjustment, 'step-increment'),
    ]).toEqual(['finished', 2.5, 3]);
  });

  test('stopDispatching stops a signal, and allArguments gives all of it', () => {
    const engine = gtk();
    const buffer = new Gtk.TextBuffer();
    const job = engine.start(event(buffer, 'insert-text', { stopDispatching: true, allArguments: true }));
    for (const text of ['stopped', 'kept']) buffer.insertAtCursor(text, -1);
    expect([job.result.slice(1), buffer.text]).toEqual([['stopped', 7], 'kept']);
  });

  test('bad input is named', async () => {
    await expect(gtk().start(event(new Gtk.Button(), 'clickd'))).rejects.toThrow('no signal "clickd"');
    expect(() => kit.createEngine({ version: 2 })).toThrow('"version"');
    expect(() => kit.createEngine({ version: 7 - version })).toThrow('only one');
  });

  test('a window is refused as mainApp', async () => {
    const engine = gtk();
    engine.mainApp = new Gtk.Window();
    await expect(engine.run()).rejects.toThrow(/^mainApp must be a Gtk.Application, but it is .*Window/);
    expect(engine.closed).toBe(true);
  });

  describe('in a program', () => {
    const head = (
      load,
    ) => `${load('{ sleep, Task }', 'async-gui')}; ${load('gi', 'node-gtk')}; ${load('{ createEngine, openWindow }', `./kits/gtk${version}.js`)};
      const engine = createEngine();
      const [Gtk, GLib] = [gi.require('Gtk'), gi.require('GLib')];`;
    const esm = head((names, from) => `import ${names} from '${from}'`);
    const cjs = head((names, from) => `const ${names} = require('${from}')`);
    const withApp = (more) => `${esm}
      const app = (engine.mainApp = new Gtk.Application({ applicationId: 'org.example.Test', flags: gi.require('Gio').ApplicationFlags.NON_UNIQUE }));
      for (const name of ['startup', 'shutdown']) app.on(name, () => console.log(name));
      app.on('activate', () => {
        const ui = openWindow(engine, 'Application');
        ui.window.setApplication(app);
        ui.onClick(engine.async(function* () { console.log(yield* new Task(() => 'task')); ${more} }));
      });
      await engine.run();
      console.log('ended');`;

    test.each([
      ['its window closes', ''],
      ['it quits', 'app.quit();'],
    ])('a Gtk.Application as mainApp runs until %s', async (_, more) => {
      const { output, ended } = launch(kitProject({ 'main.js': withApp(more) }), ['main.js']);
      await clickIn('Application');
      await expect.poll(() => output.stdout).toMatch('task');
      if (!more) await closeWindow('Application');
      expect(await ended).toMatchObject({ code: 0, stdout: 'startup\ntask\nshutdown\nended\n' });
    });

    test("while the program runs GLib's loop the engine does not pump, and afterwards it does", async () => {
      const source = `${cjs}
        const { prototype } = GLib.MainContext;
        const { iteration } = prototype;
        let pumped = 0;
        prototype.iteration = function (block) { pumped++; return iteration.call(this, block); };
        const loop = GLib.MainLoop.new(null, false);
        openWindow(engine, 'Own loop').onClick(engine.async(function* () {
          yield* sleep(50);
          console.log(yield* new Task(() => 'task'), pumped);
          loop.quit();
        }));
        engine.run().then(() => console.log('ended'));
        loop.run();`;
      const { output, ended } = launch(kitProject({ 'main.cjs': source }), ['main.cjs']);
      await clickIn('Own loop');
      await expect.poll(() => output.stdout).toMatch('task');
      await closeWindow('Own loop');
      expect(await ended).toEqual({ code: 0, stdout: 'task 0\nended\n', stderr: '' });
    });

    test('GValues can be collected', async () => {
      const source = `import './kits/gtk${version}.js'; import gi from 'node-gtk';
        for (let i = 0; i < 1000; i++) new (gi.require('GObject').Value)();
        gc();
        setTimeout(() => console.log('alive'), 50);`;
      const result = await node(kitProject({ 'main.js': source }), ['--expose-gc', 'main.js'], {
        G_SLICE: undefined,
      });
      expect(result).toEqual({ code: 0, stdout: 'alive\n', stderr: '' });
    });

    test('with no version, it takes the GTK that is loaded', async () => {
      const source = `import './kits/gtk${version}.js'; import { GtkEngine } from 'async-gui/gtk'; console.log(new GtkEngine().version);`;
      expect((await node(kitProject({ 'main.js': source }), ['main.js'])).stdout).toBe(`${version}\n`);
    });
  });
}
