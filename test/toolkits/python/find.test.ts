import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, node, project } from '../../support/project.js';
import { works } from '../../support/window.js';

const MAIN = `import { WxEngine } from 'async-gui/wx';
  try {
    for (const python of JSON.parse(process.argv[2])) {
      const engine = new WxEngine(python ? { python } : {});
      console.log(engine.python.import('sys').prefix);
      await engine.close();
    }
  } catch (error) { console.log(error.code, error.message); }`;

describe.skipIf(!works('wx'))('finding Python', () => {
  const run = async (env, options = [null], folder = project({ 'main.js': MAIN }), cwd = folder) =>
    (await node(cwd, [join(folder, 'main.js'), JSON.stringify(options)], env)).stdout.trim();
  function virtualenv(path, { hasToolkit = true } = {}) {
    const flags = hasToolkit ? ['--system-site-packages'] : [];
    execFileSync('/usr/bin/python3', ['-m', 'venv', '--without-pip', ...flags, path]);
    return path;
  }
  const fresh = (options) => virtualenv(join(folderWith(), "my env's é"), options);

  test('one on the PATH that lacks the toolkit is passed over', async () => {
    expect(await run({ PATH: `${fresh({ hasToolkit: false })}/bin:/usr/bin` })).toBe('/usr');
  });

  test('the active virtualenv comes first', async () => {
    const VIRTUAL_ENV = fresh();
    expect(await run({ VIRTUAL_ENV })).toBe(VIRTUAL_ENV);
  });

  test("the project's .venv is used from anywhere, and the working directory's is not", async () => {
    const [folder, elsewhere] = [project({ 'main.js': MAIN }), folderWith()];
    const [own] = [folder, elsewhere].map((parent) => virtualenv(join(parent, '.venv')));
    expect(await run({}, [null], folder, elsewhere)).toBe(own);
  });

  test('the setting overrides that, and the option the setting', async () => {
    const [VIRTUAL_ENV, ASYNC_GUI_PYTHON, option] = [fresh(), fresh(), fresh()];
    expect(await run({ VIRTUAL_ENV, ASYNC_GUI_PYTHON })).toBe(ASYNC_GUI_PYTHON);
    expect(await run({ ASYNC_GUI_PYTHON }, [`${option}/bin/python`])).toBe(option);
  });

  test('a process keeps its first Python', async () => {
    const first = fresh();
    expect((await run({}, [`${first}/bin/python`, null, fresh()])).split('\n')).toEqual([
      first,
      first,
      expect.stringMatching(/ERR_TOOLKIT_UNAVAILABLE.*only one Python/),
    ]);
  });

  test.each([
    ['is missing', () => '/no/such/python', /does not run.*ENOENT/],
    ['is no Python', () => '/bin/true', /is not a Python/],
    ['lacks the toolkit', () => fresh({ hasToolkit: false }), /has no wxPython\.\n.*-m pip install wxPython/],
  ])('a chosen one that %s is named, and no other is taken', async (_, choose, why) => {
    const ASYNC_GUI_PYTHON = choose();
    const message = await run({ ASYNC_GUI_PYTHON });
    for (const part of [/^ERR_TOOLKIT_UNAVAILABLE.*ASYNC_GUI_PYTHON/, ASYNC_GUI_PYTHON, why])
      expect(message).toMatch(part);
  });

  test('a toolkit that fails to import gives its reason', async () => {
    const VIRTUAL_ENV = fresh({ hasToolkit: false });
    const lib = join(VIRTUAL_ENV, 'lib');
    writeFileSync(
      join(lib, readdirSync(lib)[0], 'site-packages/wx.py'),
      'raise ImportError("libgtk is gone")',
    );
    expect(await run({ VIRTUAL_ENV })).toMatch(/^ERR_TOOLKIT_UNAVAILABLE.*libgtk is gone.*Install it again/);
  });

  test('if none has it, each is listed, with the fix', async () => {
    const hides = folderWith({
      'sitecustomize.py': 'import sys\nsys.path[:] = [p for p in sys.path if "-packages" not in p]',
    });
    expect(await run({ PYTHONPATH: hides })).toMatch(
      /\/usr\/bin\/python3 has no wxPython[^]*npx async-gui setup wx/,
    );
  });
});
