// The library is not on npm, and the tarball, URL or clone that it came from may be gone tomorrow. So a project gets a
// tarball of its own, made from the copy that is running.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LIBRARY, readLibraryManifest } from '../library.js';
import { runStep } from '../step.js';

/** Gives the tarball, and its path in a project. */
export async function packLibrary(): Promise<{ path: string; content: Buffer }> {
  const manifest = readLibraryManifest();
  const scratch = mkdtempSync(join(tmpdir(), 'async-gui-init-'));
  try {
    for (const part of [...manifest.files.filter((name) => !name.startsWith('!')), 'README.md', 'LICENSE'])
      cpSync(join(LIBRARY, part), join(scratch, part), { recursive: true });
    // Some versions of npm run `prepare` despite --ignore-scripts, and it needs the sources.
    writeFileSync(
      join(scratch, 'package.json'),
      JSON.stringify({ ...manifest, scripts: undefined }, null, 2),
    );
    await runStep('Copying the library', ['npm', 'pack', '--pack-destination=.'], { cwd: scratch });
    const name = `async-gui-${manifest.version}.tgz`;
    return { path: `vendor/${name}`, content: readFileSync(join(scratch, name)) };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
