// A Tk that the user names. The tests for Windows find one inside other programs.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, script } from '../../support/project.js';
import { hasTk, tk } from '../../support/window.js';

const MAIN = `import { TkEngine } from 'async-gui/tk';
  try {
    const engine = new TkEngine();
    console.log(engine.tcl.call('info', 'library'));
    await engine.close();
  } catch (error) { console.log(error.code, error.message); }`;

describe.skipIf(!hasTk || process.platform !== 'linux')('Tk', () => {
  test('that has been moved takes the scripts beside it', async () => {
    const { tcl } = tk();
    const version = tcl.call('info', 'tclversion');
    const lib = join(folderWith(), 'my Tk', 'lib');
    const loaded = process.report
      .getReport()
      .sharedObjects.filter((file) => /libt(?:cl|k)\d[^/]*$/.test(file));
    for (const file of loaded) cpSync(file, join(lib, file.split('/').at(-1)), { dereference: true });
    for (const part of ['tcl', 'tk'])
      cpSync(tcl.getVar(`${part}_library`), join(lib, part + version), {
        recursive: true,
        dereference: true,
      });
    const { stdout } = await script(MAIN, {
      env: { ASYNC_GUI_TCL_LIBRARY: join(lib, `libtcl${version}.so`) },
    });
    expect(stdout).toBe(`${join(lib, `tcl${version}`)}\n`);
  });

  test.each([
    ['ASYNC_GUI_TCL_LIBRARY', 'libm.so.6', 'The version of Tcl in libm.so.6 is unknown'],
    ['ASYNC_GUI_TK_LIBRARY', '/no/libtk.so', '/no/libtk.so could not be loaded'],
  ])('is refused if %s is %s', async (name, value, reason) => {
    const { stdout } = await script(MAIN, { env: { [name]: value } });
    expect(stdout).toMatch(new RegExp(`^ERR_TOOLKIT_UNAVAILABLE .*${reason}`));
  });
});
