// npm packages are copied, not bundled, so that their addons, their data and their workers are where they expect them.
import { existsSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { SetupError } from '../failure.js';
import { findPackage, LIBRARY, type Manifest, packageNameOf, readManifest } from '../manifests.js';
import { TOOLKITS } from '../toolkits.js';
import { isForOtherLibc, isForTarget, platformOf } from './binaries.js';
import { type Files, isInside, listFiles } from './files.js';
import { isLinked, type LinkedPackages } from './linked.js';
import type { Options, Target } from './options.js';
import { isPackedFolder } from './output.js';
import { fetchPackage } from './tools.js';

export interface Need {
  readonly name: string;
  readonly folder: string;
  /** Whether the package that needs it can do without it. */
  readonly isOptional?: boolean;
}

/** What the packages' own files say, beside their package.json. */
export interface Usage {
  readonly imports: readonly { readonly importer: string; readonly specifier: string }[];
  readonly toolkits: readonly string[];
  /** The folders of the packages that are taken with all their files. */
  readonly whole: ReadonlySet<string>;
  readonly linked: LinkedPackages;
}

interface Contents {
  readonly paths: readonly string[];
  readonly needs: readonly Need[];
  /** Why it would not run on the target. */
  readonly problem: string | undefined;
}

/** Packages declare these for their install scripts, or for their types. One that is imported is taken all the same. */
const FOR_INSTALLING = /^(?:@types\/.*|node-gyp|prebuild-install|nan|node-addon-api|cmake-js)$/;
const NOT_FOR_RUNNING =
  /\.d\.[cm]?ts$|\.[cm]?[jt]s\.map$|^(?:readme|changelog|history)(?:\.md|\.markdown)?$|^\.(?:github|env.*|npmrc)$|__pycache__$/i;
const FOR_COMPILING = /\.(?:c|cc|cpp|h|hh|hpp|inc|S|asm|o|a|mk|gypi?)$|(?:^|\/)(?:obj\.target|\.deps)$/;
/** All that is needed of the library and of the packages that it is tested with. They get only what they import. */
const KNOWN: Readonly<Record<string, RegExp>> = {
  [LIBRARY]: /^dist\/(?!cli\/)/,
  'node-gtk': /^lib\//,
  '@nodegui/nodegui': /^dist\/(?!examples|demo)|^build\/Release\/[^/]*\.node$/,
};
const KOFFI_EXTRAS = /^(?:doc|lib|vendor|cnoke\.cjs)$/;
const MAX_DEPTH = 20;

function allows(list: readonly string[] | undefined, value: string): boolean {
  const names = [list ?? []].flat();
  return (
    !names.includes(`!${value}`) && (names.includes(value) || names.every((name) => name.startsWith('!')))
  );
}

const fits = ({ os, cpu }: Manifest, { platform, arch }: Target): boolean =>
  allows(os, platform) && allows(cpu, arch);

export class Packages {
  /** The real folder of each package, by its folder in the output. */
  readonly placed = new Map<string, string>();
  readonly warnings: string[] = [];
  readonly #contents = new Map<string, Contents>();
  readonly #options: Options;
  readonly #usage: Usage;
  readonly #top: string;

  constructor(options: Options, usage: Usage, top: string) {
    this.#options = options;
    this.#usage = usage;
    this.#top = top;
  }

  /**
   * Lays the packages out without links, whichever tool installed them: each at the top, unless another version is in
   * the way. `wanted` has what the program needs, by the output folder that needs it, outer folders first.
   */
  async addTo(files: Files, wanted: [at: string, needs: readonly Need[]][]): Promise<void> {
    const queue = [...wanted];
    for (const [at, needs] of queue) {
      for (const { name, folder, isOptional } of needs) {
        const found = this.#find(name, at);
        if (found === folder || this.#options.exclude.includes(name)) continue;
        const contents = this.#contents.get(folder) ?? (await this.#read(name, folder));
        this.#contents.set(folder, contents);
        if (contents.problem) {
          if (!isOptional) throw new SetupError(`The package ${name} cannot be packed: ${contents.problem}.`);
          this.warnings.push(`The optional package ${name} was left out: ${contents.problem}.`);
          continue;
        }
        const to = `${found ? at : this.#top}/node_modules/${name}`;
        if (to.split('/node_modules/').length > MAX_DEPTH)
          throw new SetupError(
            `The package ${name} cannot be packed: its versions depend on each other in a circle.`,
          );
        this.placed.set(to, folder);
        for (const path of contents.paths) files.set(`${to}/${path}`, { from: join(folder, path) });
        queue.push([to, contents.needs]);
      }
    }
  }

  #find(name: string, at: string): string | undefined {
    const here = this.placed.get(`${at}/node_modules/${name}`);
    return here ?? (at === this.#top ? undefined : this.#find(name, posix.dirname(at)));
  }

  async #read(name: string, folder: string): Promise<Contents> {
    const { target } = this.#options;
    const manifest = readManifest(folder);
    const all = await this.#list(name, folder);
    const needs = [...(await this.#declared(name, folder, manifest)), ...this.#imported(name, folder)];
    const binaries = all.filter(
      (path) => /\.(?:node|exe|dll)$|^[^.]*$/.test(path) && platformOf(join(folder, path)),
    );
    const foreign = binaries.filter((path) => !isForTarget(join(folder, path), target));
    const paths = all.filter((path) => !(path.endsWith('.node') && foreign.includes(path)));

    const system = `${target.platform} ${target.arch}`;
    // Many packages keep the binary of each platform in an optional package of its own.
    const hasBinary =
      foreign.length < binaries.length ||
      needs.some((need) => need.isOptional && readManifest(need.folder).os);
    const lacking = foreign.find((path) => path.endsWith('.node') || target.platform !== process.platform);
    let problem: string | undefined;
    if (!fits(manifest, target)) problem = `it does not run on ${system}`;
    else if (!hasBinary && lacking)
      problem = `its ${lacking} is not built for ${system}. Pack on that system`;
    else if (!hasBinary && existsSync(join(folder, 'binding.gyp')))
      problem = `its addon has not been built. Run: ${name in KNOWN ? 'npx async-gui setup gtk' : `npm rebuild ${name}`}`;
    return { paths, needs, problem };
  }

  async #list(name: string, folder: string): Promise<string[]> {
    const isWhole = this.#usage.whole.has(folder);
    const isNative = name === 'koffi' || existsSync(join(folder, 'binding.gyp'));
    const isSpare = (path: string): boolean =>
      NOT_FOR_RUNNING.test(path) ||
      (isNative && FOR_COMPILING.test(path)) ||
      (name === 'koffi' && KOFFI_EXTRAS.test(path));
    const paths = listFiles(
      folder,
      (path) =>
        path === 'node_modules' ||
        basename(path) === '.git' ||
        isPackedFolder(join(folder, path)) ||
        (!isWhole && isSpare(path)),
    );
    const needed = isWhole ? undefined : KNOWN[name];
    if (needed)
      return paths.filter((path) => needed.test(path) || /^(?:package\.json$|licen[cs]e)/i.test(path));
    return isLinked(folder) ? this.#usage.linked.choose(name, folder, paths) : paths;
  }

  async #declared(name: string, folder: string, manifest: Manifest): Promise<Need[]> {
    if (name === LIBRARY) return this.#libraryNeeds(folder);
    if (name in KNOWN) return [];
    const { target, exclude } = this.#options;
    const { dependencies = {}, optionalDependencies = {}, peerDependencies = {} } = manifest;
    const needs: Need[] = [];
    for (const other of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      if (FOR_INSTALLING.test(other) || exclude.includes(other)) continue;
      const range = optionalDependencies[other];
      const isOptional = range !== undefined || !(other in dependencies);
      let found = findPackage(other, folder);
      // npm has installed only the binaries for this machine.
      if (
        !found &&
        range &&
        target.platform !== process.platform &&
        /\bwin(?:32|dows)?[-_](?:x?64|x86_64)(?:-msvc)?$/.test(other)
      )
        found = await fetchPackage(other, range);
      if (!found && !isOptional)
        throw new SetupError(`The package ${name} needs ${other}, which is not installed. Run: npm install`);
      if (found && (!isOptional || this.#isUseful(other, found)))
        needs.push({ name: other, folder: found, isOptional });
    }
    return needs;
  }

  #isUseful(name: string, folder: string): boolean {
    return fits(readManifest(folder), this.#options.target) && !isForOtherLibc(name);
  }

  /** The library loads these by names that no tool can see. */
  #libraryNeeds(from: string): Need[] {
    const addons = this.#usage.toolkits.map((toolkit) => [TOOLKITS[toolkit]!.addon?.name, toolkit] as const);
    const dependencies = ['koffi', 'acorn', 'acorn-walk'].map((name) => [name, ''] as const);
    return [...dependencies, ...addons].flatMap(([name, toolkit]) => {
      if (!name) return [];
      const folder = findPackage(name, from);
      if (folder && (!toolkit || listFiles(folder).some((path) => path.endsWith('.node'))))
        return [{ name, folder }];
      const command = toolkit ? `npx async-gui setup ${toolkit}` : 'npm install';
      throw new SetupError(`The program needs the package ${name}, which is not set up. Run: ${command}`);
    });
  }

  #imported(own: string, folder: string): Need[] {
    return this.#usage.imports.flatMap(({ importer, specifier }) => {
      const name = packageNameOf(specifier)!;
      const isOwn = isInside(importer, folder) && !isInside(importer, join(folder, 'node_modules'));
      // node-gtk falls back on this only if its addon is not where `setup` puts it.
      if (!isOwn || name === own || (own === 'node-gtk' && name === '@mapbox/node-pre-gyp')) return [];
      const found = findPackage(name, dirname(importer))!;
      return this.#isUseful(name, found) ? [{ name, folder: found, isOptional: true }] : [];
    });
  }
}
