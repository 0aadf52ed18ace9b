// A package in node_modules holds only what its author published, so pack can copy it. A link, as a workspace, a `file:`
// dependency or `npm link` makes, leads to the folder that its author works in, which also holds keys and local settings.
//
// So a linked package gives the files that npm would publish, without its dot files. That list alone would break
// programs: a private package is never published, so nobody notices that its .gitignore hides the built modules from
// npm. The modules that the program reaches are therefore traced and taken too, and the user is told of all the rest.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { SetupError } from '../failure.js';
import { findPackage, LIBRARY, nearestManifest, packageAround, packageNameOf } from '../manifests.js';
import { type Compiler, MODULE } from './compile.js';
import { type Files, isFile, isInside, shown, withSlashes } from './files.js';
import { filesMeantBy } from './named-files.js';
import type { PackageUse } from './program.js';
import { publishedFiles } from './published.js';
import type { Import, Resolve } from './resolver.js';
import { type Reference, toPath, UNKNOWN } from './syntax.js';

/** Whether this real folder is a working copy. pnpm's links lead into a node_modules of its store, so they are not. */
export function isLinked(folder: string): boolean {
  const parent = dirname(folder);
  const isScoped = basename(parent).startsWith('@');
  return basename(isScoped ? dirname(parent) : parent) !== 'node_modules';
}

function isInOtherPackage(file: string, importer: string): boolean {
  const installed = packageAround(file);
  return installed !== undefined && !isInside(importer, installed.folder);
}

const isDotPath = (path: string): boolean => path.split('/').some((name) => name.startsWith('.'));

/** The path itself, or the topmost folder above it from which nothing is taken. */
function topmostLeftOut(path: string, taken: readonly string[]): string {
  let folder = '';
  for (const name of path.split('/').slice(0, -1)) {
    folder += `${name}/`;
    if (!taken.some((one) => one.startsWith(folder))) return folder;
  }
  return path;
}

export class LinkedPackages {
  /** One line for each package of which something was left out. */
  readonly notes: string[] = [];
  /** The real paths of the files that the program loads from linked packages. */
  readonly #loaded = new Set<string>();
  /** The place in a linked package's code that loads or names a file, by the file's real path. */
  readonly #places = new Map<string, string>();
  /** The real paths of the files that were taken. */
  readonly #taken = new Set<string>();
  readonly #folders: string[] = [];
  readonly #programFiles: Files;
  readonly #exclude: readonly string[];
  readonly #compiler: Compiler;

  constructor(programFiles: Files, exclude: readonly string[], compiler: Compiler) {
    this.#programFiles = programFiles;
    this.#exclude = exclude;
    this.#compiler = compiler;
  }

  /** Finds the files of linked packages that the program's `uses`, and the `imports` of its packages, lead to. */
  async trace(uses: readonly PackageUse[], imports: readonly Import[], resolver: Resolve): Promise<void> {
    const starts = [...imports];
    for (const { name, folder, importer, specifier, kind, file } of uses) {
      if (name === LIBRARY || !isLinked(folder)) continue;
      if (file) this.#loaded.add(file);
      // Nothing shows how the program loads a package that was only included.
      const kinds = kind ? [kind] : ['import', 'require'];
      starts.push(...kinds.map((one) => ({ specifier: specifier ?? name, importer, kind: one })));
    }
    for (const one of starts) {
      const file = await this.#resolveImport(one, resolver);
      if (file) this.#loaded.add(file);
    }
    for (const file of this.#loaded) if (MODULE.test(file)) await this.#traceModule(file, resolver);
  }

  /** Gives the file that an import means, unless it belongs to a package that is installed or excluded. */
  async #resolveImport(
    { specifier, importer, kind }: Import,
    resolver: Resolve,
  ): Promise<string | undefined> {
    const name = packageNameOf(specifier);
    // pack knows which files of the library it needs.
    if (name && (name === LIBRARY || this.#exclude.includes(name))) return undefined;
    const folder = name && findPackage(name, dirname(importer));
    if (folder) return isLinked(folder) ? resolver(specifier, importer, kind) : undefined;
    const file = await resolver(specifier, importer, kind);
    return file && !isInOtherPackage(file, importer) ? file : undefined;
  }

  async #traceModule(file: string, resolver: Resolve): Promise<void> {
    // The file is copied as it is, so a syntax error matters only if the program gets to run it.
    const module = await this.#compiler
      .compile(file)
      .catch((error: unknown) => (error instanceof SetupError ? undefined : Promise.reject(error)));
    if (!module) return;
    for (const reference of module.references) {
      for (const found of await this.#filesOf(reference, file, resolver)) {
        if (!isFile(found)) continue;
        const real = realpathSync(found);
        this.#places.set(real, module.placeOf(reference.node));
        const isOnlyNamed = reference.kind === 'path' || reference.isOnlyResolved;
        if (!isOnlyNamed || MODULE.test(real)) this.#loaded.add(real);
      }
    }
  }

  async #filesOf({ kind, text, isLocal }: Reference, importer: string, resolver: Resolve): Promise<string[]> {
    if (kind === 'read') return [];
    const name = isLocal ? toPath(text) : text;
    if (!isLocal && !name.includes(UNKNOWN)) {
      const file = await this.#resolveImport({ specifier: name, importer, kind }, resolver);
      return file ? [file] : [];
    }
    if (!isLocal && !name.startsWith('.')) return [];
    const files = await filesMeantBy(resolve(dirname(importer), name), importer, kind, resolver);
    return files.filter((file) => !isInOtherPackage(file, importer));
  }

  /** Chooses among `candidates`, which are the paths that would be copied if the package were installed. */
  async choose(name: string, folder: string, candidates: readonly string[]): Promise<string[]> {
    this.#folders.push(folder);
    const published = await publishedFiles(folder);
    // npm builds an addon when it installs the package, so the built file is not among the published ones.
    const buildsAddon = existsSync(join(folder, 'binding.gyp'));
    // A nested package.json tells Node whether the modules under it are ES modules.
    const scopes = new Set([...this.#loaded].map((file) => nearestManifest(dirname(file))?.folder));
    const isWanted = (path: string): boolean => {
      const real = realpathSync(join(folder, path));
      if (this.#programFiles.has(real)) return true;
      if (basename(real) === 'package.json' && scopes.has(dirname(real))) return true;
      if (isDotPath(path)) return this.#loaded.has(real) && MODULE.test(path);
      return published.has(path) || this.#loaded.has(real) || (buildsAddon && extname(path) === '.node');
    };
    const taken = [...new Set([...candidates.filter(isWanted), ...this.#includedFrom(folder)])];
    for (const path of taken) this.#taken.add(realpathSync(join(folder, path)));
    this.#noteLeftOut(name, folder, candidates, taken);
    return taken;
  }

  /** The files of a package that the program has taken for itself, as it does for --include. */
  #includedFrom(folder: string): string[] {
    return [...this.#programFiles.keys()]
      .filter((file) => isInside(file, folder) && isFile(file))
      .map((file) => withSlashes(relative(folder, file)));
  }

  #noteLeftOut(name: string, folder: string, candidates: readonly string[], taken: readonly string[]): void {
    const isTaken = new Set(taken);
    const leftOut = new Set(
      candidates.flatMap((path) => (isTaken.has(path) ? [] : topmostLeftOut(path, taken))),
    );
    if (leftOut.size === 0) return;
    this.notes.push(
      `${name} is a link to ${shown(folder)}, so its dot files and what npm would not publish were left out: ` +
        `${[...leftOut].join(', ')}. To take one, pass --include with its path.`,
    );
  }

  /** Points at each file that a linked package's code asks for, and that no call of `choose` has taken. */
  warnings(): string[] {
    const missing = [...this.#places].filter(([file]) => !this.#taken.has(file));
    return missing.map(([file, place]) => {
      const advice = this.#folders.some((folder) => isInside(file, folder))
        ? 'To take it, pass --include.'
        : 'It is outside the package, so move it in there.';
      return `${place} names ${shown(file)}, which was left out. ${advice}`;
    });
  }
}
