// The program's own files: all that the entry file leads to, and what --include adds.
import { existsSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { SetupError } from '../failure.js';
import {
  findPackage,
  LIBRARY,
  nearestManifest,
  packageAround,
  packageNameOf,
  readManifest,
} from '../manifests.js';
import { type Compiled, compiledName, type Compiler, MODULE, NEEDS_COMPILING } from './compile.js';
import { type Files, isFile, isFolder, isInside, shown, withSlashes } from './files.js';
import { filesIn, filesMeantBy } from './named-files.js';
import type { Options } from './options.js';
import type { Resolve } from './resolver.js';
import { type Node, type Reference, toPath, UNKNOWN } from './syntax.js';

/** An npm package that the program imports or includes. */
export interface PackageUse {
  readonly name: string;
  readonly folder: string;
  readonly importer: string;
  /** The import, the file that it gives, and its kind. Without them, the package was included, and is taken whole. */
  readonly specifier?: string;
  readonly file?: string;
  readonly kind?: string;
}

type Edit = readonly [node: Node, text: string];

const USES_PYTHON = /^async-gui\/(?:wx|kivy)$/;

export class Program {
  /** By the paths that they would have on this machine. */
  readonly files: Files = new Map();
  readonly packages: PackageUse[] = [];
  /** The files and folders that were taken without an import or an --include. */
  readonly named = new Set<string>();
  readonly warnings = new Set<string>();
  readonly #problems = new Set<string>();
  readonly #modules = new Set<string>();
  readonly #options: Options;
  readonly #compiler: Compiler;
  readonly #resolve: Resolve;

  constructor(options: Options, compiler: Compiler, resolver: Resolve) {
    this.#options = options;
    this.#compiler = compiler;
    this.#resolve = resolver;
  }

  /** Throws with every problem that it finds. */
  async trace(): Promise<this> {
    const { entry, include } = this.#options;
    if (!MODULE.test(entry))
      throw new SetupError(`${shown(entry)} is not a JavaScript or TypeScript module.`);
    this.#modules.add(entry);
    for (const name of include) this.#include(name);
    for (const file of this.#modules) {
      try {
        await this.#addModule(file);
      } catch (error) {
        if (!(error instanceof SetupError)) throw error;
        this.#problems.add(error.message);
      }
    }
    if (this.packages.some(({ specifier = '' }) => USES_PYTHON.test(specifier))) this.#addPython();
    if (this.#problems.size > 0) throw new SetupError([...this.#problems].join('\n'));
    return this;
  }

  #include(name: string): void {
    const { entry } = this.#options;
    const path = resolve(name);
    if (existsSync(path)) return this.#addPath(join(realpathSync(dirname(path)), basename(path)));
    const folder = packageNameOf(name) === name && findPackage(name, dirname(entry));
    if (folder) this.packages.push({ name, folder, importer: entry });
    else this.#problems.add(`--include ${name}: there is no such file, folder or installed package.`);
  }

  /** Python and Kivy find these by rules of their own, starting from the entry file's folder. */
  #addPython(): void {
    for (const file of filesIn(dirname(this.#options.entry))) {
      if (!/\.(?:py|kv)$/.test(file) || this.#isExcluded(file)) continue;
      this.#addPath(file);
      this.named.add(file);
    }
  }

  #isExcluded(path: string): boolean {
    return this.#options.exclude.some((name) => isInside(path, resolve(name)));
  }

  #addPath(path: string): void {
    const installed = packageAround(path);
    if (installed) {
      const use = { name: installed.name, folder: realpathSync(installed.folder) };
      return void this.packages.push({ ...use, importer: this.#options.entry });
    }
    for (const file of isFolder(path) ? filesIn(path) : [path]) {
      if (this.#isExcluded(file)) continue;
      if (MODULE.test(file)) this.#modules.add(file);
      else this.files.set(file, { from: file });
    }
  }

  async #addModule(file: string): Promise<void> {
    const output = compiledName(file);
    if (this.files.has(output))
      throw new SetupError(`${shown(file)} and another module would both be ${shown(output)}. Rename one.`);
    const module = await this.#compiler.compile(file);
    const edits = new Map<Node, string>();
    for (const reference of module.references) {
      const edit = await this.#follow(reference, file, module);
      if (edit) edits.set(...edit);
    }
    let { code } = module;
    for (const [{ start, end }, text] of [...edits].toSorted(([a], [b]) => b.start - a.start))
      code = code.slice(0, start) + text + code.slice(end);
    this.files.set(output, { data: code });
  }

  async #follow(reference: Reference, file: string, module: Compiled): Promise<Edit | undefined> {
    const { kind, text, isLocal, tail, node } = reference;
    if (kind === 'read') return this.#warnOfRelativePath(text, module.placeOf(node));
    if (isBuiltin(text) || /^(?:node|data):/.test(text)) return undefined;
    const place = (): string => module.placeOf(node);
    const name = isLocal ? toPath(text) : text;
    if (!name.includes(UNKNOWN) && !isLocal && kind !== 'module')
      return this.#followImport(reference, file, place);

    const path = isLocal || name.startsWith('.') ? resolve(dirname(file), name) : undefined;
    const found = path ? await filesMeantBy(path, file, kind, this.#resolve) : [];
    if (kind === 'path' && found.length === 0 && path?.includes(UNKNOWN))
      this.warnings.add(`${place()} computes the name of a file. If it has to come along, pass --include.`);
    else if (kind === 'path') this.#addNamed(found, file, place);
    else if (found.length > 0) found.forEach((one) => this.#addPath(one));
    else if (path && !path.includes(UNKNOWN)) this.#missing(shown(path), reference, place());
    else this.#dynamic(place());
    // The name has to follow its file from .ts to .js.
    if (!tail || !found.some((one) => MODULE.test(one))) return undefined;
    return [
      tail,
      module.code.slice(tail.start, tail.end).replace(/\.(?:([cm]?)ts|[jt]sx)(?=['"]?$)/, '.$1js'),
    ];
  }

  #addNamed(paths: string[], file: string, place: () => string): void {
    const project = nearestManifest(dirname(file))?.folder ?? dirname(this.#options.entry);
    const isIncluded = (path: string): boolean =>
      this.#options.include.some((name) => resolve(name) === path);
    for (const path of paths) {
      if (isInside(file, path) || this.#isExcluded(path) || isIncluded(path)) continue;
      const isModule = MODULE.test(path) && isFile(path);
      // Such a file is likely to hold secrets, or to belong to this machine.
      if (!isModule && (!isInside(path, project) || /(?:^|[\\/])\./.test(relative(project, path)))) {
        this.warnings.add(`${place()} names ${shown(path)}, which was left out. To take it, pass --include.`);
        continue;
      }
      this.#addPath(path);
      if (!isModule) this.named.add(path);
    }
  }

  async #followImport(
    reference: Reference,
    importer: string,
    place: () => string,
  ): Promise<Edit | undefined> {
    const { text: specifier, kind, node, hasAttributes } = reference;
    const name = packageNameOf(specifier);
    if (this.#options.exclude.some((one) => one === specifier || one === name)) return undefined;
    const file = await this.#resolve(specifier, importer, kind);
    if (!file) return void this.#missing(`"${specifier}"`, reference, place());
    const rename = (text: string): Edit | undefined =>
      text === specifier ? undefined : [node, JSON.stringify(text)];

    const folder = name && findPackage(name, dirname(importer));
    // A linked package that is still TypeScript, as in a workspace, is compiled with the program.
    const isBuilt = folder && isInside(file, folder) && (name === LIBRARY || !NEEDS_COMPILING.test(file));
    const installed = isBuilt ? { name, folder } : packageAround(file);
    if (installed) {
      if (NEEDS_COMPILING.test(file))
        this.#problems.add(
          `${place()} imports "${specifier}", a package that has not been compiled to JavaScript.`,
        );
      this.packages.push({ ...installed, importer, specifier, file, kind });
      const nodeFindsIt = isBuilt
        ? specifier === name || readManifest(folder).exports
        : specifier.startsWith('#');
      return nodeFindsIt
        ? undefined
        : rename(withSlashes(join(installed.name, relative(installed.folder, file))));
    }

    let output = compiledName(file);
    if (file.endsWith('.json') && kind === 'import' && !hasAttributes && !this.#isExcluded(file))
      this.files.set((output = `${file}.mjs`), { data: await this.#compiler.compileJson(file) });
    else if (MODULE.test(file) || /\.(?:json|node)$/.test(file) || reference.isOnlyResolved)
      this.#addPath(file);
    else this.#problems.add(`${place()} imports "${specifier}", which is not a module that Node can load.`);
    const path = withSlashes(relative(dirname(importer), output));
    const escaped = kind === 'import' ? path.replace(/[%#?]/g, encodeURIComponent) : path;
    return rename(path.startsWith('../') || isAbsolute(path) ? escaped : `./${escaped}`);
  }

  /** It is found while the program is started from its project, and nowhere else. */
  #warnOfRelativePath(name: string, place: string): undefined {
    if (!existsSync(name) || isInside(process.cwd(), resolve(name))) return;
    this.warnings.add(
      `${place} reads "${name}" from the working folder, which is wherever the user starts the program. ` +
        'If it has to come along, name it from the module, with new URL(path, import.meta.url).',
    );
  }

  #missing(what: string, { isOptional }: Reference, place: string): void {
    if (isOptional)
      this.warnings.add(`${place} tries to load ${what}, which is not here, and so was left out.`);
    else
      this.#problems.add(`${place} loads ${what}, which cannot be found. Install it, or correct the name.`);
  }

  #dynamic(place: string): void {
    if (this.#options.allowDynamic) return;
    this.#problems.add(
      `${place} loads a module whose name is known only when the program runs. Write the name there, ` +
        'or pass --allow-dynamic, with an --include for each module that it may load.',
    );
  }
}
