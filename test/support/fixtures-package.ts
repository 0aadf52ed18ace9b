import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Copies the fixtures into a node_modules folder, until the process ends, and gives their folder. For a module of the
 * project a worker first starts tsx, which takes longer than most tests do. It loads a package's as it is.
 */
export function fixturesAsPackage() {
  const root = join(import.meta.dirname, '../..');
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'async-gui-fixtures-')));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const fixtures = join(folder, 'node_modules/fixtures');
  cpSync(join(root, 'test/fixtures'), fixtures, { recursive: true });
  writeFileSync(join(fixtures, 'package.json'), '{ "type": "module" }');
  symlinkSync(root, join(folder, 'node_modules/async-gui'));
  return fixtures;
}
