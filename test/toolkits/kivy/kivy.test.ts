import { join } from 'node:path';
import {
  animAttrs,
  event,
  InvalidArgumentError,
  pointerDown,
  pointerUp,
  saveFileDialog,
  syncAttr,
} from 'async-gui';
import { childrenOf, draggable, reorderable } from 'async-gui/drag';
import { createTextureFromText, KivyEngine, kw, transform } from 'async-gui/kivy';
import { describe, expect, test } from 'vitest';
import * as kit from '../../kits/kivy.js';
import { forever, track } from '../../support/engine.js';
import { folderWith, node, script } from '../../support/project.js';
import { kitProject } from '../../support/toolkit-suite.js';
import { answerDialog, clickIn, closeWindow, mouseIn, works, xdotool } from '../../support/window.js';

const FINGER = new URL('finger.py', import.meta.url);

describe.skipIf(!works('kivy'))('KivyEngine', () => {
  function open(kv) {
    const errors = [];
    const engine = track(() => new KivyEngine({ onError: (error) => errors.push(error) }));
    const { python, window, toolkit } = engine;
    const root = kv && python.import('kivy.lang').Builder.load_string(kv);
    if (root) window.add_widget(root);
    window.size = [300, 240];
    toolkit.setProperty(window, 'title', 'Main');
    void engine.run();
    return { engine, errors, python, window, toolkit, root, graphics: python.import('kivy.graphics') };
  }

  test('an App is built by run(), and its stop() closes the engine', async () => {
    const engine = track((onError) => new KivyEngine({ onError }));
    const { python } = engine;
    const log = [];
    const methods = {
      build: () => python.import('kivy.uix.label').Label(),
      on_start: () => log.push('start'),
      on_stop: () => log.push('stop'),
    };
    const app = python
      .import('builtins')
      .type('Demo', Object.freeze([python.import('kivy.app').App]), methods)();
    engine.mainApp = app;
    const running = engine.run();
    expect(engine.window.children[0] === app.root).toBe(true);
    app.stop();
    await running;
    expect(log).toEqual(['start', 'stop']);
  });

  test('a window can be hidden while the window manager is still placing it', async () => {
    const source = `
      import { KivyEngine } from 'async-gui/kivy';
      for (let i = 0; i < 150; i++) {
        const engine = new KivyEngine();
        if (i % 3 === 0) engine.window.hide();
        if (i % 2 === 0) engine.updateGui();
        await engine.close();
      }`;
    expect(await script(source)).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test('an event gives what follows the widget, and a property is an event too', async () => {
    const { engine, root, window } = open('Button:');
    const jobs = [engine.start(event(root, 'on_touch_down')), engine.start(event(root, 'state'))];
    await clickIn('Main');
    const [touch, state] = await Promise.all(jobs);
    expect([touch.button, Math.round(window.height - touch.y), state]).toEqual(['left', 19, 'down']);
    await expect(engine.start(event(root, 'on_typo'))).rejects.toThrow('on_typo');
  });

  test('an id is the widget itself', () => {
    const { root } = open('BoxLayout:\n  Label:\n    id: inner');
    expect(root.ids.inner === root.children[0]).toBe(true);
  });

  test('destroy() ends the jobs of all that is in a widget, and remove_widget() does not', () => {
    const { engine, root, window } = open('BoxLayout:\n  Label:\n    id: inner');
    const job = engine.start(forever, { owner: root.ids.inner });
    window.remove_widget(root);
    expect(job.state).toBe('started');
    engine.destroy(root);
    expect([job.state, engine.start(forever, { owner: root }).state]).toEqual(['cancelled', 'cancelled']);
    expect(() => engine.destroy({})).toThrow(InvalidArgumentError);
  });

  test("a failing callback is reported, and does not cost the frame's others their turn", async () => {
    const { engine, errors } = open();
    const failure = new Error('mine');
    kit.setTimer(engine, 0, () => {
      throw failure;
    });
    await new Promise((resolve) => kit.setTimer(engine, 0, resolve));
    expect(errors).toEqual([failure]);
  });

  test.each([1, 3])('button %d comes up, though a handler of its press has failed', async (button) => {
    const { engine, root, errors } = open('Button:');
    root.bind(kw({ on_press: () => JSON.parse('') }));
    const job = engine.start(function* () {
      return yield* pointerUp(root, yield* pointerDown(root));
    });
    await expect.poll(() => root.width).toBe(300);
    await mouseIn('Main').moveTo(30, 40, 'click', button);
    expect([await job, errors]).toMatchObject([{ windowX: 30, windowY: 40 }, [expect.any(SyntaxError)]]);
  });

  test('destroy() takes the focus away, and reaches screens that are not shown', () => {
    const { engine, root } = open(
      "ScreenManager:\n  Screen:\n    name: 'a'\n    TextInput:\n      id: field\n  Screen:\n    name: 'b'\n  Screen:\n    name: 'c'",
    );
    const [[, second, third], { field }] = [root.screens, root.ids];
    const job = engine.start(forever, { owner: third });
    field.focus = true;
    engine.destroy(second);
    expect(root.screen_names).toEqual(['a', 'c']);
    engine.destroy(root);
    expect([job.state, field.focus]).toEqual(['cancelled', false]);
  });

  test("one engine's callbacks do not reach the next", async () => {
    const { engine, python, window } = open();
    let calls = 0;
    python.import('kivy.clock').Clock.schedule_interval(() => void calls++, 0);
    window.bind(kw({ on_request_close: () => true }));
    await engine.close();
    const [before, next] = [calls, open().engine];
    await closeWindow('Main');
    await expect.poll(() => next.closed).toBe(true);
    expect(calls).toBe(before);
  });

  test('an App made in JavaScript finds the .kv beside the program, and its own run() is refused', async () => {
    const source = `import { KivyEngine } from 'async-gui/kivy';
      const engine = new KivyEngine(), { python } = engine;
      const { App } = python.import('kivy.app');
      const app = (engine.mainApp = python.import('builtins').type('HelloApp', Object.freeze([App]), {})());
      void engine.run();
      console.log(app.root.text);
      try { App().run(); } catch (error) { console.log(error.code); }`;
    const folder = kitProject({ 'main.js': source, 'hello.kv': "Label:\n  text: 'hello'" });
    expect(await node('/', [join(folder, 'main.js')])).toEqual({
      code: 0,
      stdout: 'hello\nERR_NOT_SUPPORTED\n',
      stderr: '',
    });
  });

  test('an App that fails to build rejects run()', async () => {
    const engine = track((onError) => new KivyEngine({ onError }));
    engine.mainApp = Object.assign(engine.python.import('kivy.app').App(), { build: () => JSON.parse('') });
    await expect(engine.run()).rejects.toThrow(SyntaxError);
    expect(engine.closed).toBe(true);
  });

  test('Escape closes the engine, as it does a Kivy program', async () => {
    const { engine } = open('Button:\n  text: "Drawn"');
    await answerDialog({ kind: 'message', title: 'Main' }, undefined);
    await expect.poll(() => engine.closed).toBe(true);
  });

  test('saving over a file takes a second Return', async () => {
    const { engine } = open();
    const folder = folderWith({ 'old.txt': '' });
    const job = engine.start(saveFileDialog({ folder, name: 'old.txt' }));
    await answerDialog({ kind: 'save', title: 'Main' }, true);
    const texts = () =>
      [...engine.window.children[0].walk()].map((widget) => 'text' in widget && widget.text);
    await expect.poll(texts).toContain('That file exists. Save again to replace it.');
    await xdotool('key', 'Return');
    expect(await job).toBe(join(folder, 'old.txt'));
  });

  test('a card is dragged inside a ScrollView, which takes clicks afterwards', async () => {
    const { engine, root, toolkit } = open(
      `ScrollView:\n  GridLayout:\n    cols: 1\n    size_hint_y: None\n    height: 400\n${'    Button:\n'.repeat(8)}`,
    );
    const [list] = root.children;
    const cards = childrenOf(list);
    reorderable(list);
    for (const card of cards) draggable(card);
    const { press, moveTo, release } = mouseIn('Main');
    await expect.poll(() => toolkit.boundsOf(cards[1])).toEqual({ x: 0, y: 50, width: 300, height: 50 });
    await press(100, 25);
    await moveTo(100, 140);
    await release();
    await expect.poll(() => childrenOf(list).indexOf(cards[0])).toBe(2);
    await expect.poll(() => toolkit.boundsOf(cards[0]).y).toBe(100);
    const clicked = engine.start(event(cards[1], 'clicked'));
    await press(100, 25).then(release);
    await clicked;
    expect(cards[0].size_hint).toEqual([1, 1]);
  });

  test('two fingers drag two cards at once', async () => {
    const { engine, python, toolkit } = open();
    const { cards, columns } = kit.openBoard(engine, 'Main');
    const { Finger } = python.import(FINGER);
    reorderable(columns[1]);
    const drags = cards.map((card) => draggable(card, { dragTimeout: 0 }));
    await expect.poll(() => toolkit.boundsOf(cards[1])).toMatchObject({ y: 36, width: 150 });
    const pressed = engine.start(pointerDown(cards[0]));
    const fingers = [Finger(), Finger()];
    fingers.forEach((finger, index) => finger.send('begin', 50, 220 - 35 * index));
    await expect.poll(() => drags.map((drag) => drag.isBeingDragged)).toEqual([true, true, false]);
    for (const finger of fingers) finger.send('update', 220, 50);
    for (const finger of fingers) finger.send('end', 220, 50);
    expect([pressed.result.type, childrenOf(columns[1]).length]).toEqual(['touch', 2]);
  });

  test('widgets that the program has let go of can still be dragged, and destroyed ones are freed', async () => {
    const source = `import { draggable, ongoingDrags } from 'async-gui/drag';
      import { kw } from 'async-gui/kivy';
      import * as kit from './kits/kivy.js';
      const engine = kit.createEngine(), { python } = engine;
      const running = engine.run();
      const weak = (() => {
        const { cards } = kit.openBoard(engine, 'Main');
        draggable(cards[0], { dragTimeout: 0 });
        cards[2].bind(kw({ on_release: () => cards[2] }));
        engine.destroy(cards[2]);
        return python.import('weakref').ref(cards[2]);
      })();
      const pause = () => new Promise((resolve) => setTimeout(resolve, 60));
      for (let i = 0; i < 6; i++) { await pause(); gc(); python.import('gc').collect(); }
      python.import(new URL('${FINGER}')).Finger().send('begin', 50, 220);
      await pause();
      console.log(weak(), ongoingDrags().length);
      engine.quit();`;
    expect(await node(kitProject({ 'main.js': source }), ['--expose-gc', 'main.js'])).toMatchObject({
      code: 0,
      stdout: 'null 1\n',
    });
  });

  describe('transform', () => {
    const SQUARES = `Widget:
  canvas.before:
    Color:
      rgb: 1, 0, 0
    Rectangle:
      size: 10, 10
  canvas:
    Color:
      rgb: 0, 1, 0
    Rectangle:
      pos: 10, 0
      size: 10, 10
  canvas.after:
    Color:
      rgb: 0, 0, 1
    Rectangle:
      pos: 20, 0
      size: 10, 10`;
    /** Which of the three squares are drawn where they began. */
    function unmoved(widget) {
      const { pixels, width, height } = widget.export_as_image().texture;
      return [0, 1, 2].map((square) => pixels[4 * (width * (height - 5) + square * 10 + 5) + square] === 255);
    }

    test.each([
      [false, [true, false, true]],
      [true, [false, false, false]],
    ])(
      'with useOuterCanvas %s moves the right layers, until it is disposed',
      async (useOuterCanvas, expected) => {
        const { engine, root, graphics } = open(SQUARES);
        const count = () =>
          [root.canvas, root.canvas.before, root.canvas.after].map(({ children }) => children.length);
        const before = count();
        const moved = transform(root, { useOuterCanvas });
        const shift = graphics.Translate();
        moved.group.add(shift);
        await engine.start(animAttrs(shift, { y: 50 }, { duration: 40 }));
        expect(unmoved(root)).toEqual(expected);
        moved.dispose();
        expect([unmoved(root), count()]).toEqual([[true, true, true], before]);
      },
    );

    test('an instruction can follow its widget, and what is no widget is refused', () => {
      const { root, graphics } = open('Widget:');
      const rotate = graphics.Rotate();
      syncAttr([root, 'center'], [rotate, 'origin']);
      root.center = [7, 8];
      expect(rotate.origin).toEqual([7, 8, 0]);
      expect(() => transform(rotate)).toThrow(InvalidArgumentError);
    });
  });

  test('createTextureFromText draws with its options, and reads markup only if asked', () => {
    const { python } = open();
    const red = createTextureFromText({ text: 'Hello', fontSize: 50, color: [1, 0, 0, 1] });
    python.import('gc').collect();
    expect(red.pixels.includes(Buffer.from([255, 0, 0, 255]))).toBe(true);
    const [plain, marked] = [false, true].map((markup) =>
      createTextureFromText({ text: '[b]Hello[/b]', markup }),
    );
    expect([red.height > 2 * plain.height, plain.width > marked.width]).toEqual([true, true]);
    expect(createTextureFromText({ text: '' }).width).toBe(1);
    expect(() => createTextureFromText({ text: 'a', fontSiz: 1 })).toThrow('no option "fontSiz"');
  });
});
