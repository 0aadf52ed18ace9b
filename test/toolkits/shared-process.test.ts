// A toolkit shares the process with Node and the workers, and must leave what they share in working order.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { fetchPackages } from '../../scripts/fetch-packages.js';
import { node } from '../support/project.js';
import { kitProject } from '../support/toolkit-suite.js';
import { works } from '../support/window.js';

/** Runs `body` with an open window, and gives what it prints. */
async function run(name, body, env) {
  const source = `import * as kit from './kits/${name}.js';
    import { ProcessTask, Task } from 'async-gui';
    import { execFile, execFileSync } from 'node:child_process';
    import { promisify } from 'node:util';
    const engine = kit.createEngine({});
    kit.openWindow(engine, 'Guest');
    void engine.run();
    ${body}
    await engine.close();`;
  const { code, stdout, stderr } = await node(kitProject({ 'main.js': source }), ['main.js'], env);
  expect(code, stderr).toBe(0);
  return stdout.trim();
}

let locales;
afterAll(() => locales && rmSync(locales, { recursive: true }));

/** Gives a folder that holds the locale. Compiling it takes seconds, so that is done once. */
function germanLocale() {
  if (locales) return locales;
  locales = mkdtempSync(join(tmpdir(), 'async-gui-locales-'));
  execFileSync('localedef', ['-i', 'de_DE', '-f', 'UTF-8', join(locales, 'de_DE.UTF-8')]);
  return locales;
}

for (const name of ['tk', 'gtk3', 'gtk4', 'qt', 'wx', 'kivy']) {
  test.skipIf(!works(name))(`C reads a decimal point in a German locale, with ${name}`, async () => {
    const body = `const parse = async (text) => (await import('koffi')).default.load(null).func('double atof(const char *)')(text);
      console.log(await engine.start(new Task(parse, '1.5')), await parse('1.5'));`;
    expect(await run(name, body, { LOCPATH: germanLocale(), LC_ALL: 'de_DE.UTF-8' })).toBe('1.5 1.5');
  });
}

for (const name of ['gtk3', 'gtk4']) {
  test.skipIf(!works(name))(
    `an addon with a GLib of its own is warned of once in a thread beside ${name}, and not in a process`,
    async () => {
      const folder = kitProject({
        'main.js': `import * as kit from './kits/${name}.js';
        import * as library from 'async-gui';
        const make = async () => (await import('sharp')).default({ create: { width: 8, height: 8, channels: 3, background: 'red' } }).png().toBuffer();
        const engine = kit.createEngine({});
        const Kind = library[process.argv[2]];
        await engine.start([new Kind(make), new Kind(make)]);
        await engine.close();`,
      });
      symlinkSync(join(await fetchPackages('sharp@0.35.6'), 'sharp'), join(folder, 'node_modules/sharp'));
      expect((await node(folder, ['main.js', 'Task'])).stderr.match(/ASYNC_GUI_\w+/g)).toEqual([
        'ASYNC_GUI_SECOND_GLIB',
      ]);
      const { code, stderr } = await node(folder, ['main.js', 'ProcessTask']);
      expect([code, /ASYNC_GUI|CRITICAL/.test(stderr)]).toEqual([0, false]);
    },
  );

  test.skipIf(!works(name))(`what a thread of GLib's posts wakes ${name}`, async () => {
    // Each open waits for a writer. Nothing else turns Node's loop, and GTK's own timers run out after a few rounds.
    const body = `const Gio = (await import('node-gtk')).default.require('Gio', '2.0');
      execFileSync('mkfifo', ['pipe']);
      execFileSync('sh', ['-c', '(for i in 1 2 3 4 5 6 7 8 9 10 11 12; do sleep 1; true >pipe; done) >/dev/null 2>&1 &']);
      for (let i = 0; i < 12; i++)
        await new Promise((done) => Gio.File.newForPath('pipe').readAsync(0, null, (file, result) => {
          file.readFinish(result).close(null);
          setImmediate(done);
        }));
      console.log('woken');`;
    expect(await run(name, body)).toBe('woken');
  });
}

describe.skipIf(!works('wx'))('with wx', () => {
  test("what a thread of Python's posts wakes the window", async () => {
    const body = `const [wx, { Timer }] = ['wx', 'threading'].map((name) => engine.python.import(name));
      for (let i = 0; i < 12; i++) await new Promise((done) => Timer(1.01, wx.CallAfter, [done]).start());
      console.log('woken');`;
    expect(await run('wx', body)).toBe('woken');
  });

  test("after wx.Execute, both Node and wx hear of their children's ends", async () => {
    const body = `const wx = engine.python.import('wx');
      await engine.start(new ProcessTask(() => 1));
      const before = promisify(execFile)('sleep', ['0.1']);
      wx.Execute('sleep 0.5', wx.EXEC_SYNC);
      await before;
      const child = wx.Process(null);
      const ended = new Promise((done) => child.Bind(wx.EVT_END_PROCESS, (event) => done(event.GetExitCode())));
      wx.Execute('sh -c "sleep 0.3; exit 7"', wx.EXEC_ASYNC, child);
      await promisify(execFile)('true');
      console.log(await ended, await engine.start(new ProcessTask(() => process.exit(1))).catch(({ name }) => name));`;
    expect(await run('wx', body)).toBe('7 WorkerCrashError');
  });
});

for (const name of ['wx', 'kivy']) {
  describe.skipIf(!works(name))(`Python, with ${name}`, () => {
    test('endless recursion is a RecursionError', async () => {
      const body = `try { engine.python.import('builtins').exec('def f(x): return sorted([1], key=f)\\nf(1)', {}); }
        catch ({ type }) { console.log(type); }`;
      expect(await run(name, body)).toBe('RecursionError');
    });

    test('has the same OpenSSL, certificates and SQLite as by itself', async () => {
      const facts = `str([(ssl := __import__("ssl")).OPENSSL_VERSION, ssl.create_default_context().cert_store_stats()["x509_ca"],
        sorted(__import__("hashlib").algorithms_available), __import__("sqlite3").sqlite_version])`;
      const body = `const { python } = engine, facts = ${JSON.stringify(facts)};
        console.log(python.import('builtins').eval(facts, {}));
        console.log(String(execFileSync(python.executable, ['-c', \`print(\${facts})\`])));`;
      const output = await run(name, body, { SSL_CERT_FILE: undefined, SSL_CERT_DIR: undefined });
      const [embedded, alone] = output.split('\n');
      expect(embedded).toBe(alone);
      expect(embedded).toMatch(/', [1-9]\d*, /);
    });
  });
}
