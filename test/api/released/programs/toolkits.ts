import assert from 'node:assert/strict';
import { type Engine, event, Task } from 'async-gui';
import { GtkEngine } from 'async-gui/gtk';
import { KivyEngine, transform } from 'async-gui/kivy';
import { QtEngine } from 'async-gui/qt';
import { TclError, TkEngine } from 'async-gui/tk';
import { kw, PythonError, WxEngine } from 'async-gui/wx';
import { is } from './is.js';
import { add } from './work.js';

const programs: Record<string, () => Engine> = {
  tk() {
    const engine = new TkEngine();
    const count = engine.tcl.variable(0);
    const button = engine.root
      .create('ttk::button', { text: 'Add', command: () => count.value++ })
      .pack({ pady: 4 });
    const clicked = engine.start(event(button, 'clicked'));
    button.call('invoke');
    is<number>(1)(count.value);
    assert.deepEqual([clicked.finished, button.cget('text')], [true, 'Add']);
    assert.throws(() => engine.tcl.call('nosuch'), TclError);
    return engine;
  },
  gtk4() {
    const engine = new GtkEngine({ version: 4 });
    is<3 | 4>(4)(engine.version);
    return engine;
  },
  qt: () => new QtEngine(),
  wx() {
    const engine = new WxEngine();
    const frame = engine.python.import('wx').Frame(null, kw({ title: 'Released' }));
    is<string>('Released')(frame.GetTitle<string>());
    assert.throws(() => engine.python.import('nosuch'), PythonError);
    return engine;
  },
  kivy() {
    const engine = new KivyEngine();
    const label = engine.python.import('kivy.uix.label').Label(kw({ text: 'Released' }));
    engine.window.add_widget(label);
    transform(label).dispose();
    assert.equal(engine.toolkit.getProperty(label, 'text'), 'Released');
    return engine;
  },
};

const engine = programs[process.argv[2]]();
engine.start(function* () {
  is<number>(3)(yield* new Task(add, 1, 2));
  console.log('done');
  engine.quit();
});
await engine.run();
