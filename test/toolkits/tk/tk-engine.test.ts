import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { MultiTask, ProcessTask, sleep, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { mark, where } from '../../fixtures/work.js';
import { forever, gate, range } from '../../support/engine.js';
import { folderWith, script } from '../../support/project.js';
import { click, closeWindow, hasTk, tk } from '../../support/window.js';

const attempt = `import { TkEngine } from 'async-gui/tk';
  try { new TkEngine(); } catch (error) { console.log(error.code, error.message); }`;

test('with no Tcl library, the error says how to get one', async () => {
  const { code, stdout } = await script(attempt, { env: { ASYNC_GUI_TCL_LIBRARY: '/no/libtcl.so' } });
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^ERR_TOOLKIT_UNAVAILABLE .*\/no\/libtcl\.so.*async-gui doctor tk/),
  ]);
});

describe.skipIf(!hasTk)('TkEngine', () => {
  test('a click runs the handler on the GUI thread, and its task off it', async () => {
    const engine = tk();
    const label = engine.root.create('ttk::label').pack();
    const command = engine.async(function* () {
      label.configure({ text: [yield* new Task(where), where()].join(' ') });
    });
    await click(engine, engine.root.create('ttk::button', { text: 'Go', command }).pack());
    await expect.poll(() => label.cget('text')).not.toBe('');
    expect(
      label
        .cget('text')
        .split(' ')
        .map((place) => place === where()),
    ).toEqual([false, true]);
    expect(engine.mainApp).toBe(engine.root);
  });

  test('a job resumes inside the Tk event that it waits for', () => {
    const engine = tk();
    const event = gate();
    const job = engine.start(event.wait);
    const button = engine.root.create('button', { command: () => (event.open(), job.state) });
    expect(button.call('invoke')).toBe('finished');
  });

  test.each([Task, ProcessTask])(
    'the window takes a click while every core is busy with a %o',
    async (Kind) => {
      const engine = tk();
      const folder = folderWith();
      const cores = Math.min(32, availableParallelism());
      // Only the click can end these loops.
      const busy = engine.start(
        new MultiTask(range(cores, (i) => new Kind(mark, folder, `core${i}`, 'clicked', true))),
      );
      const button = engine.root
        .create('button', { text: 'Stop', command: () => mark(folder, 'clicked') })
        .pack();
      await expect.poll(() => readdirSync(folder)).toHaveLength(cores);
      expect(busy.state).toBe('started');
      await click(engine, button);
      expect(await busy).toHaveLength(cores);
    },
  );

  test("Tk's own timers run, and one that always re-arms does not starve Node", async () => {
    const engine = tk();
    let turns = 0;
    engine.tcl.createCommand(() => void turns++, 'count');
    engine.tcl.eval('proc again {} { count; after 0 again }; again');
    await expect.poll(() => turns).toBeGreaterThan(1);
    await engine.start(sleep(30));
  });

  test.each([
    ['the close button', () => closeWindow('closing')],
    ['root.destroy()', ({ root }) => root.destroy()],
    ['destroy in Tcl', ({ tcl }) => tcl.eval('after 0 {destroy .}')],
    ['exit in Tcl', ({ tcl }) => tcl.eval('exit')],
    ['quit()', (engine) => engine.quit()],
  ])('%s ends run(), and finally blocks still have their widgets', async (_, close) => {
    const engine = tk();
    engine.root.wm('title', 'closing');
    const label = engine.root.create('label', { text: 'still here' }).pack();
    let seen;
    const job = engine.start(function* () {
      try {
        yield* forever;
      } finally {
        seen = label.cget('text');
      }
    });
    await close(engine);
    await engine.run();
    expect([job.state, seen, label.exists]).toEqual(['cancelled', 'still here', false]);
  });

  test('closing another window ends it only if that was the last one shown', async () => {
    const engine = tk();
    engine.root.create('toplevel').destroy();
    await engine.start(sleep(20));
    engine.root.wm('withdraw');
    const [first, last] = range(2, () => engine.root.create('toplevel'));
    first.destroy();
    await engine.start(sleep(20));
    expect(engine.closed).toBe(false);
    last.destroy();
    await expect.poll(() => engine.closed).toBe(true);
  });

  test('a script that calls neither run() nor close() exits when its jobs end', async () => {
    const result = await script(`import { Task } from 'async-gui'; import { TkEngine } from 'async-gui/tk';
      const engine = new TkEngine();
      engine.start(function* () { console.log(engine.root.create('label', { text: yield* new Task(() => 'done') }).cget('text')); });`);
    expect(result).toEqual({ code: 0, stdout: 'done\n', stderr: '' });
  });
});
