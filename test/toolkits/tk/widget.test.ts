import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidStateError, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { range, reported } from '../../support/engine.js';
import { root as projectRoot, script } from '../../support/project.js';
import { click, hasTk, tk, xdotool } from '../../support/window.js';

describe.skipIf(!hasTk)('Widget', () => {
  test.each([
    '[exit] $x {',
    'back\\slash\\',
    'two\nlines',
    'nul\0byte',
    '日本語',
    'emoji 😀👩‍👩‍👧',
    '-text',
    '%W "q" ;#',
    '',
  ])('%j goes into widgets, is drawn, and comes back unchanged', (text) => {
    const engine = tk();
    const [label, entry, area, tree] = ['ttk::label', 'entry', 'text', 'ttk::treeview'].map((kind) =>
      engine.root.create(kind).pack(),
    );
    label.configure({ text });
    entry.call('insert', 0, text);
    area.call('insert', '1.0', text);
    const row = tree.configure({ columns: ['a'] }).call('insert', '', 'end', { text, values: [text] });
    engine.tcl.call('update');
    engine.root.wm('title', text);
    const back = [
      label.cget('text'),
      entry.call('get'),
      area.call('get', '1.0', 'end-1c'),
      tree.call('item', row, '-text'),
      tree.call('set', row, 'a'),
      engine.root.wm('title'),
    ];
    // Windows keeps a title only up to a NUL.
    const title = process.platform === 'win32' ? text.split('\0')[0] : text;
    expect([back, engine.closed]).toEqual([[...range(5, () => text), title], false]);
  });

  test('every kind can be made, and its typed options are the ones that Tk has', () => {
    const { root, tcl } = tk();
    const types = readFileSync(join(projectRoot, 'src/toolkits/tk/widget-options.ts'), 'utf8');
    const entriesOf = (name) => [
      ...types.match(new RegExp(`interface ${name} \\{([^}]*)\\}`))[1].matchAll(/'?([\w:]+)'?:\s([^;]+);/g),
    ];
    const entries = entriesOf('OptionNames');
    const newer = tcl.call('info', 'tclversion') === '8.6' ? [] : entriesOf('NewerOptionNames');
    expect(entries).toHaveLength(36);
    for (const [, kind, names] of entries) {
      const real = tcl
        .splitList(root.create(kind).call('configure'))
        .map((entry) => tcl.splitList(entry)[0].slice(1));
      const more = newer.find((entry) => entry[1] === kind)?.[2] ?? '';
      expect(real.toSorted(), kind).toEqual((names + more).match(/\w+/g).toSorted());
    }
  });

  test('pack, grid and place lay it out', () => {
    const { root, tcl } = tk();
    const frame = root.create('frame').pack({ side: 'left', padx: [1, 2] });
    const cell = frame.create('label').grid({ row: 2, sticky: 'ew' });
    const placed = frame.create('label').place({ in: cell, relx: 0.5 });
    expect(tcl.call('pack', 'info', frame)).toMatch(/-padx \{1 2\}.*-side left/);
    expect(tcl.call('grid', 'info', cell)).toMatch(/-row 2.*-sticky ew/);
    expect(tcl.call('place', 'info', placed)).toMatch(`-in ${cell.name} -x 0 -relx 0.5`);
  });

  test('bad input is named, and leaves the old callback in place', () => {
    const { root } = tk();
    expect(() => root.create('ttk::buton')).toThrow('"ttk::buton"');
    expect(() => root.create('label', { txet: 'a' })).toThrow('unknown option "-txet"');
    expect(() => root.create('label', { text: null })).toThrow('The option "text"');
    expect(() => root.create('label', 'text')).toThrow('plain object');
    expect(() => root.bind('<Nonsense>', () => {})).toThrow('Nonsense');
    const button = root.create('button', { command: () => 'old' });
    expect(() => button.configure({ command: () => 'new', width: 'wide' })).toThrow('wide');
    expect(button.call('invoke')).toBe('old');
  });

  test('common slips are named', async () => {
    const engine = tk();
    const { root } = engine;
    expect(() => root.create('button', { *command() {} })).toThrow('engine.async()');
    expect(() => root.bind('<1>', function* () {})).toThrow('engine.async()');
    expect(() => root.create('button', { command: engine.async(() => {})() })).toThrow('without calling it');
    expect(() => root.create('label', { text: { a: 1 } })).toThrow('The option "text"');
    expect(() => root.bind('click', () => {})).toThrow('<Button-1>');
    await expect(engine.start(new Task((value) => value, root))).rejects.toThrow('This Widget');
  });

  test('a destroyed one says so, whoever destroyed it', () => {
    const { root, tcl } = tk();
    const frame = root.create('frame');
    const label = frame.create('label');
    tcl.call('destroy', frame);
    label.destroy();
    expect([frame.exists, label.exists]).toEqual([false, false]);
    expect(() => label.configure({ text: 'a' })).toThrow(InvalidStateError);
  });

  test('a callback can take substitutions and give Tk an answer', () => {
    const entry = tk().root.create('entry', {
      validate: 'key',
      validatecommand: [(text) => /^\d*$/.test(text), '%P'],
    });
    for (const text of ['12', '[x]', '3']) entry.call('insert', 'end', text);
    expect(entry.call('get')).toBe('123');
  });

  test('bind gets real clicks and keys', async () => {
    const engine = tk();
    const canvas = engine.root.create('canvas', { width: 100, height: 60, highlightthickness: 0 }).pack();
    const events = [];
    for (const sequence of ['<Button>', '<Key>']) canvas.bind(sequence, (event) => events.push(event));
    await click(engine, canvas, 3);
    await expect.poll(() => events).toMatchObject([{ widget: canvas, x: 50, y: 30, button: 3, keysym: '' }]);
    engine.tcl.call('focus', '-force', canvas);
    await xdotool('type', '[{\\ $"');
    await expect.poll(() => events.map(({ char }) => char).join('')).toBe('[{\\ $"');
  });

  test('bindings add up, stop at break, and go one by one', () => {
    const { root, tcl } = tk();
    const label = root.create('label').pack();
    tcl.call('update');
    let log = '';
    const fire = () => ((log = ''), tcl.call('event', 'generate', label, '<<Ping>>', { data: '[x' }), log);
    const first = label.bind('<<Ping>>', ({ data }) => (log += data));
    const second = label.bind('<<Ping>>', () => ((log += 'b'), 'break'));
    const remover = label.bind('<<Ping>>', () => last.dispose());
    const last = label.bind('<<Ping>>', () => (log += 'never'));
    expect(fire()).toBe('[xb');
    second.dispose();
    expect(fire()).toBe('[x');
    for (const binding of [first, first, remover]) binding.dispose();
    expect([fire(), tcl.call('bind', label)]).toEqual(['', '']);
  });

  test('a handler may destroy its own widget, and <Destroy> still fires', async () => {
    const engine = tk();
    const frame = engine.root.create('frame').pack();
    const button = frame.create('button', { text: 'Go', command: () => frame.destroy() }).pack();
    const gone = [];
    for (const widget of [frame, button]) widget.bind('<Destroy>', (event) => gone.push(event.widget.kind));
    await click(engine, button);
    await expect.poll(() => gone).toEqual(['button', 'frame']);
  });

  test('what a callback throws or rejects with goes to onError, and the window goes on', async () => {
    const engine = tk();
    const faults = [
      () => {
        throw new Error('thrown');
      },
      async () => {
        throw new Error('rejected');
      },
      engine.async(function* () {
        yield 5;
      }),
    ];
    const button = engine.root.create('button', { text: 'Go', command: () => faults.shift()() }).pack();
    for (let count = 1; count <= 3; count++) {
      await click(engine, button);
      await expect.poll(() => engine.errors).toHaveLength(count);
    }
    expect(await reported(engine)).toMatchObject([
      { message: 'thrown' },
      { message: 'rejected' },
      { code: 'ERR_NOT_AN_OPERATION' },
    ]);
  });

  // Windows gives a process 10,000 windows. That is still more than the callbacks that koffi has room for.
  const MANY = process.platform === 'win32' ? 8500 : 50_000;

  test(`there can be ${MANY} callbacks at once, and they go with their widgets`, async () => {
    const { root, tcl } = tk();
    const commands = () => Number(tcl.eval('llength [info commands]'));
    const before = commands();
    const frames = range(100, () => root.create('frame'));
    const buttons = range(MANY, (i) => frames[i % 100].create('ttk::button', { command: () => i }));
    expect(buttons.every((button, i) => button.call('invoke') === String(i))).toBe(true);
    for (const frame of frames) frame.destroy();
    await expect.poll(commands).toBe(before);
  });

  test('a callback that is replaced, unbound or destroyed can be collected', async () => {
    const { stdout, stderr } = await script(
      `import { TkEngine } from 'async-gui/tk';
      const engine = new TkEngine();
      const refs = [];
      const fresh = () => { const fn = () => {}; refs.push(new WeakRef(fn)); return fn; };
      (() => {
        const button = engine.root.create('button', { command: fresh() }).configure({ command: '' });
        button.bind('<1>', fresh()).dispose();
        const frame = engine.root.create('frame');
        frame.create('menu').call('add', 'command', { command: fresh() });
        frame.create('button', { command: fresh() }).bind('<1>', fresh());
        frame.destroy();
        button.bind('<2>', fresh());
      })();
      await new Promise((resolve) => setTimeout(resolve, 10));
      gc();
      console.log(refs.map((ref) => (ref.deref() ? 'kept' : 'freed')).join());`,
      { flags: ['--expose-gc'] },
    );
    expect(stdout + stderr).toBe('freed,freed,freed,freed,freed,kept\n');
  });
});
