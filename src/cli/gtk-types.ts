// node-gtk ships no declarations, but has a tool that makes them from the GTK that is installed. They go into the
// package, as its addon does, so that the compiler finds them with no setting.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runStep } from './step.js';

const MARK = '// Made by `async-gui setup gtk` for';
const ES_MODULE = "import gi = require('./index.js');\n\nexport default gi;\nexport * from './index.js';\n";

/** Declares each version of GTK that loads, unless that has been done. `folder` is node-gtk's. */
export async function generateGtkTypes(folder: string): Promise<void> {
  const [index, output] = [join(folder, 'lib/index.d.ts'), join(folder, 'types')];
  const versions = ['3', '4'].flatMap((major) => installedVersion(folder, major) ?? []);
  const header = `${MARK} GTK ${versions.join(' and ')}.\n`;
  const present = existsSync(index) ? readFileSync(index, 'utf8') : MARK;
  // Declarations without the mark are node-gtk's own, or the user's.
  if (versions.length === 0 || present.startsWith(header) || !present.startsWith(MARK)) return;

  const declarations = new Set<string>();
  // One process cannot load both versions. Each run leaves its namespaces, and overwrites the list of them.
  for (const [major] of versions) {
    const tool = [process.execPath, join(folder, 'bin/node-gtk.js'), 'generate-types'];
    await runStep(
      `Generating the types of GTK ${major}`,
      [...tool, `Gtk-${major}.0`, '--outdir', output],
      {},
    );
    const list = join(output, 'node-gtk.d.ts');
    for (const line of readFileSync(list, 'utf8').match(/(?<=^ +)export (?:function|const) .*/gm) ?? [])
      declarations.add(line);
    rmSync(list);
  }
  appendFileSync(join(output, 'GObject-2.0.d.ts'), typeConstants(folder));
  writeFileSync(join(folder, 'lib/index.d.mts'), ES_MODULE);
  // Last, so that a run that is cut short is done again.
  writeFileSync(index, `${header}${merge([...declarations]).join('\n')}\n`);
}

/** node-gtk adds `GObject.TYPE_STRING` and its like by hand, so its generator does not see them. */
function typeConstants(folder: string): string {
  const source = readFileSync(join(folder, 'lib/overrides/GObject.js'), 'utf8');
  const names = source.match(/(?<=^ +GObject\.)TYPE_\w+(?= +=)/gm) ?? [];
  return names.map((name) => `export const ${name}: bigint\n`).join('');
}

/** Such as `4.8.3`. */
function installedVersion(folder: string, major: string): string | undefined {
  const probe = `const Gtk = require(process.argv[1]).require('Gtk', '${major}.0');
    console.log([Gtk.MAJOR_VERSION, Gtk.MINOR_VERSION, Gtk.MICRO_VERSION].join('.'));`;
  const { stdout } = spawnSync(process.execPath, ['--eval', probe, folder], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  return /^\d+\.\d+\.\d+$/m.exec(stdout)?.[0];
}

/** Puts each namespace's `require` ahead of the one for any other. Only GTK and GDK need their version. */
function merge(declarations: string[]): string[] {
  const isNamespace = (line: string): boolean => line.includes("import('./");
  const namespaces = declarations
    .filter(isNamespace)
    .map((line) => line.replace("import('./", "import('../types/"))
    .map((line) => (/"G[dt]k"/.test(line) ? line : line.replace('version:', 'version?:')));
  return [...namespaces, ...declarations.filter((line) => !isNamespace(line))];
}
