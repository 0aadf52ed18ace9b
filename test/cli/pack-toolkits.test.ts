// A window in each toolkit that stays the system's, packed as one program.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { canEnterRoot, inRoot, makeBareRoot } from '../support/bare-root.js';
import { CLI, PACKING, startPacked } from '../support/packing.js';
import { root as checkout } from '../support/project.js';
import { skipUnless } from '../support/skip.js';
import { clickIn, closeWindow, findWindow, works } from '../support/window.js';

const gtk = (version) => `import { GtkEngine } from 'async-gui/gtk';
  import gi from 'node-gtk';
  import { counter } from './counter.js';
  const engine = new GtkEngine({ version: ${version} });
  const Gtk = gi.require('Gtk', '${version}.0');
  const button = new Gtk.Button({ label: 'Count' });
  button.on('clicked', counter(engine));
  const window = new Gtk.Window({ title: 'Primes', child: button });
  window.${version === 3 ? 'showAll' : 'present'}();
  await engine.run();`;

const FILES = {
  'package.json': '{ "type": "module" }',
  'main.ts': 'await import(`./on-${process.argv[2]}.js`);',
  'work.ts': 'export const square = (n: number): number => n * n;',
  'counter.ts': `import { ProcessTask, Task } from 'async-gui';
    import { square } from './work.js';
    export const counter = (engine) => engine.async(function* () {
      console.log(yield* new Task(square, 3), yield* new ProcessTask(square, 4));
    });`,
  'on-gtk3.ts': gtk(3),
  'on-gtk4.ts': gtk(4),
  'on-qt.ts': `import { QPushButton } from '@nodegui/nodegui';
    import { QtEngine } from 'async-gui/qt';
    import { counter } from './counter.js';
    const engine = new QtEngine();
    const button = (engine.mainApp = new QPushButton());
    button.setText('Count');
    button.setWindowTitle('Primes');
    button.addEventListener('clicked', counter(engine));
    button.show();
    await engine.run();`,
  'on-wx.ts': `import { WxEngine } from 'async-gui/wx';
    import { counter } from './counter.js';
    const engine = new WxEngine();
    engine.python.import(new URL('./view.py', import.meta.url)).show(counter(engine));
    await engine.run();`,
  'texts.py': 'TITLE = "Primes"',
  'view.py': `import wx
from texts import TITLE
def show(on_click):
    frame = wx.Frame(None, title=TITLE)
    wx.Button(frame, label="Count").Bind(wx.EVT_BUTTON, on_click)
    frame.Show()
`,
  'on-kivy.ts': `import { KivyEngine, kw } from 'async-gui/kivy';
    import { counter } from './counter.js';
    const engine = new KivyEngine();
    const button = engine.python.import('kivy.uix.button').Button(kw({ text: 'Count' }));
    button.bind(kw({ on_release: counter(engine) }));
    engine.window.set_title('Primes');
    engine.window.add_widget(button);
    await engine.run();`,
};
const PACKAGES = {
  gtk3: 'gir1.2-gtk-3.0',
  gtk4: 'gir1.2-gtk-4.0',
  qt: 'libqt6widgets6',
  wx: 'python3-wxgtk4.0',
  kivy: 'python3-kivy',
};

describe.skipIf(!Object.keys(PACKAGES).every(works))(
  "a packed program that uses the system's toolkit",
  () => {
    let scratch, root, folder, printed;
    const list = () => readdirSync(folder, { recursive: true }).toSorted();

    beforeAll(() => {
      scratch = realpathSync(mkdtempSync(join(tmpdir(), 'async-gui-pack-')));
      const cwd = join(scratch, 'project');
      mkdirSync(join(cwd, 'node_modules'), { recursive: true });
      for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
      symlinkSync(checkout, join(cwd, 'node_modules/async-gui'));
      for (const name of ['node-gtk', '@nodegui'])
        symlinkSync(join(checkout, 'node_modules', name), join(cwd, 'node_modules', name));
      makeBareRoot((root = join(scratch, 'root')));
      const args = [CLI, 'pack', 'main.ts', '--out', (folder = join(root, 'opt/tool'))];
      printed = execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
      rmSync(cwd, { recursive: true });
    }, PACKING);

    afterAll(() => rmSync(scratch, { recursive: true, force: true }));

    test('has no Tk, and none of the tools that built its addons', () => {
      expect(
        list().filter((path) => /libtk|node-gyp|node-pre-gyp|cmake-js|qode|iconv-lite/.test(path)),
      ).toEqual([]);
    });

    describe.each(Object.entries(PACKAGES))('%s', (toolkit, needed) => {
      test('runs tasks after a click, and leaves its folder as it was', async () => {
        const before = list();
        const { output, ended } = startPacked([join(folder, 'main'), toolkit], {
          env: { ...process.env, XDG_CACHE_HOME: scratch },
        });
        await clickIn('Primes', 20, 10);
        await expect.poll(() => output.stdout).toBe('9 16\n');
        const windowClass = execFileSync('xprop', ['-id', await findWindow('Primes'), 'WM_CLASS'], {
          encoding: 'utf8',
        });
        expect(windowClass).toMatch('"main"');
        await closeWindow('Primes');
        expect((await ended).code).toBe(0);
        expect(list()).toEqual(before);
      });

      test('names its packages, when it is packed and where they are missing', async () => {
        skipUnless(canEnterRoot, 'unshare, with user namespaces,');
        const advice = new RegExp(`sudo apt-get install .*${needed}`);
        expect(printed).toMatch(advice);
        const { code, stderr } = await startPacked(inRoot(root, '/opt/tool/main', toolkit)).ended;
        expect([code, stderr]).toEqual([1, expect.stringMatching(advice)]);
        expect(stderr).not.toMatch('npx');
      });
    });
  },
);
