// For a module of the project, a worker first starts tsx, which takes longer than most tests do. It loads a package's
// module as it is. So most tests get their task functions from a copy of the fixtures that is in a node_modules folder.
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** These files get the fixtures where they are, so that the way through tsx is tested too. */
const THROUGH_TSX = /\/test\/(?:tasks\/(?:functions|task|warm-start)|debug\/names)\.test\.ts$/;

let copy;

/** The copy lasts until the process ends. */
function copyFixtures() {
  const root = join(import.meta.dirname, '../..');
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'async-gui-fixtures-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const fixtures = join(folder, 'node_modules/fixtures');
  cpSync(join(root, 'test/fixtures'), fixtures, { recursive: true });
  writeFileSync(join(fixtures, 'package.json'), '{ "type": "module" }');
  symlinkSync(root, join(folder, 'node_modules/async-gui'));
  return fixtures;
}

/** The vite plugin that leads the tests' imports to the copy. */
export const fixturesAsPackage = {
  name: 'fixtures-as-package',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!/^(?:\.\.?\/)+fixtures\/work\.js$/.test(specifier) || THROUGH_TSX.test(importer)) return null;
    copy ??= copyFixtures();
    return join(copy, 'work.js');
  },
};
