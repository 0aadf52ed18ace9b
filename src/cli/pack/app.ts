// The folder that holds the program and its packages, laid out as they are in the project.
import { dirname, join, posix, relative } from 'node:path';
import { upFrom } from '../../util/folders.js';
import { SetupError } from '../failure.js';
import { findPackage, LIBRARY, nearestManifest, readManifest } from '../manifests.js';
import { TOOLKITS } from '../toolkits.js';
import { isForTarget } from './binaries.js';
import { compiledName, Compiler, MODULE } from './compile.js';
import { type Files, isInside, shown, withSlashes } from './files.js';
import { LinkedPackages } from './linked.js';
import type { Options } from './options.js';
import { type Need, Packages } from './packages.js';
import { Program } from './program.js';
import { importsReachedFrom, withResolver, WITHOUT_TYPESCRIPT } from './resolver.js';
import type { Tools } from './tools.js';

const APP = 'resources/app';

export interface App {
  readonly files: Files;
  /** The entry file's path in the output. */
  readonly entry: string;
  readonly toolkits: readonly string[];
  /** One line for each package: its name, version, licence and folder. */
  readonly credits: readonly string[];
  readonly named: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const scopeOf = (file: string): string | undefined => nearestManifest(dirname(file))?.folder;

/** Gives the function that says where a path of this machine is in the output. */
function addProgram(files: Files, program: Program, { entry, target }: Options): (path: string) => string {
  const paths = [...program.files.keys()];
  const scopes = new Set(paths.filter((path) => MODULE.test(path)).flatMap((path) => scopeOf(path) ?? []));
  const root = upFrom(dirname(entry)).find((folder) =>
    [...paths, ...scopes].every((path) => isInside(path, folder)),
  );
  if (!root) throw new SetupError("The program's files have to be on one drive.");
  const placeOf = (path: string): string => posix.join(APP, withSlashes(relative(root, path)));

  // Without one at the top, Node would heed a package.json of wherever the folder is put.
  files.set(`${APP}/package.json`, { data: '{}\n' });
  for (const folder of scopes) {
    const { name, version, type, imports } = readManifest(folder);
    files.set(placeOf(join(folder, 'package.json')), {
      data: JSON.stringify({ name, version, type, imports }),
    });
  }
  for (const [path, content] of program.files) {
    if (path.endsWith('.node') && !isForTarget(path, target))
      throw new SetupError(`The addon ${shown(path)} is not built for ${target.platform} ${target.arch}.`);
    files.set(placeOf(path), content);
  }
  return placeOf;
}

function toolkitsAmong(specifiers: (string | undefined)[], { exclude, target }: Options): string[] {
  const toolkits = Object.keys(TOOLKITS).filter(
    (name) => specifiers.includes(`${LIBRARY}/${name}`) && !exclude.includes(`${LIBRARY}/${name}`),
  );
  const other = target.platform === 'win32' && toolkits.find((name) => name !== 'tk');
  if (!other) return toolkits;
  throw new SetupError(
    `The program imports ${LIBRARY}/${other}, and for Windows only Tk can be packed. ` +
      'If the program can do without it, pass --exclude with the module that imports it.',
  );
}

export async function collectApp(options: Options, tools: Tools): Promise<App> {
  const compiler = new Compiler(tools);
  const program = await withResolver(tools, (resolve) => new Program(options, compiler, resolve).trace());
  const files: Files = new Map();
  const placeOf = addProgram(files, program, options);

  const uses = program.packages;
  const starts = new Set(uses.flatMap(({ file }) => (file && MODULE.test(file) ? file : [])));
  const reached = await importsReachedFrom(tools, [...starts]);
  const toolkits = toolkitsAmong(
    [...uses, ...reached].map(({ specifier }) => specifier),
    options,
  );
  // The library loads a toolkit's package, whether or not the program imports it too.
  const addons = toolkits.flatMap((toolkit) => {
    const name = TOOLKITS[toolkit]!.addon?.name;
    const library = name && findPackage(LIBRARY, dirname(options.entry));
    return (library && findPackage(name, library)) || [];
  });
  const imports = [...reached, ...(await importsReachedFrom(tools, addons))];
  const whole = new Set(uses.filter(({ file }) => !file).map(({ folder }) => folder));

  const linked = new LinkedPackages(program.files, options.exclude, compiler);
  await withResolver(tools, (resolve) => linked.trace(uses, reached, resolve), WITHOUT_TYPESCRIPT);

  const packages = new Packages(options, { imports, toolkits, whole, linked }, APP);
  const wanted = uses.map((use): [string, Need[]] => [
    placeOf(scopeOf(use.importer) ?? dirname(use.importer)),
    [use],
  ]);
  await packages.addTo(
    files,
    wanted.toSorted(([a], [b]) => a.length - b.length),
  );

  const credits = [...packages.placed].map(([place, folder]) => {
    const { name, version, license } = readManifest(folder);
    return `${name} ${version} (${typeof license === 'string' ? license : 'see its files'}): ${place}`;
  });
  return {
    files,
    entry: placeOf(compiledName(options.entry)),
    toolkits,
    credits: credits.toSorted(),
    named: [...program.named].map(shown),
    notes: linked.notes,
    warnings: [...new Set([...program.warnings, ...packages.warnings, ...linked.warnings()])],
  };
}
