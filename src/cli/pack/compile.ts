// Each module is compiled by itself, as tsx does it. So it keeps its exports, its names and its place, which is what a
// worker finds a task's function by.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as acorn from 'acorn';
import type * as Esbuild from 'esbuild';
import { readSourceMap } from '../../platform/source-maps.js';
import { attempt } from '../../util/guard.js';
import { SetupError } from '../failure.js';
import { nearestManifest } from '../manifests.js';
import { shown } from './files.js';
import { IMPORT_META, type Node, type Reference, referencesIn } from './syntax.js';
import type { Tools } from './tools.js';

export const MODULE: RegExp = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
export const NEEDS_COMPILING: RegExp = /\.(?:([cm]?)ts|[jt]sx)$/;

type Format = 'esm' | 'cjs';

export interface Compiled {
  readonly code: string;
  readonly references: readonly Reference[];
  /** The file and line at which the author wrote a node. */
  placeOf(node: Node): string;
}

const META_IN_COMMONJS =
  `"use strict"; const ${IMPORT_META} = { url: require("node:url").pathToFileURL(__filename).href, ` +
  'dirname: __dirname, filename: __filename };';

/** The name that a module has in the output. */
export function compiledName(path: string): string {
  return path.replace(NEEDS_COMPILING, '.$1js');
}

function declaredFormat(file: string): Format | undefined {
  const type = /\.([cm])[jt]s$/.exec(file)?.[1] ?? nearestManifest(dirname(file))?.manifest.type;
  return ({ c: 'cjs', commonjs: 'cjs', m: 'esm', module: 'esm' } as const)[type as 'c'];
}

export class Compiler {
  readonly #tools: Tools;
  /** For TypeScript that declares none. It is CommonJS, as under tsx, unless the program has a top-level await. */
  #defaultFormat: Format = 'cjs';

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  async compile(file: string): Promise<Compiled> {
    const source = readFileSync(file, 'utf8');
    const format = declaredFormat(file);
    const tree = NEEDS_COMPILING.test(file) ? undefined : attempt(() => this.#parse(source, format));
    if (tree)
      return {
        code: source,
        references: referencesIn(tree, file),
        placeOf: ({ loc }) => `${shown(file)}:${loc.start.line}`,
      };

    const code = await this.#build(file, format, source.includes('import.meta'));
    const placeOf = ({ loc: { start } }: Node): string => {
      const toSource = readSourceMap(code.slice(code.lastIndexOf('data:')), pathToFileURL(file).href);
      return `${shown(file)}:${toSource({ file, line: start.line, column: start.column + 1 }).line}`;
    };
    return { code, references: referencesIn(this.#parse(code, undefined), file), placeOf };
  }

  /** An ES module with the exports that tsx gives a JSON file. */
  async compileJson(file: string): Promise<string> {
    return this.#build(file, 'esm', false);
  }

  #parse(code: string, format: Format | undefined): Node {
    const parse = (sourceType: 'module' | 'commonjs'): Node =>
      acorn.parse(code, { ecmaVersion: 'latest', sourceType, locations: true }) as Node;
    if (format) return parse(format === 'esm' ? 'module' : 'commonjs');
    return attempt(() => parse('commonjs')) ?? parse('module');
  }

  async #build(file: string, declared: Format | undefined, usesMeta: boolean): Promise<string> {
    const format = declared ?? this.#defaultFormat;
    try {
      const { outputFiles } = await this.#tools.esbuild.build({
        entryPoints: [file],
        // Nothing is written. From there, the source map names the file without the folders of this machine.
        outdir: dirname(file),
        outExtension: { '.js': '.out.js' },
        write: false,
        format,
        platform: 'node',
        target: `node${process.versions.node}`,
        charset: 'utf8',
        keepNames: true,
        sourcemap: 'inline',
        sourcesContent: false,
        logLevel: 'silent',
        ...(format === 'cjs' &&
          usesMeta && { define: { 'import.meta': IMPORT_META }, banner: { js: META_IN_COMMONJS } }),
      });
      return outputFiles[0]!.text;
    } catch (error) {
      const { errors } = error as Partial<Esbuild.BuildFailure>;
      if (!errors) throw error;
      if (!declared && format === 'cjs' && errors[0]?.text.startsWith('Top-level await')) {
        this.#defaultFormat = 'esm';
        return this.#build(file, declared, usesMeta);
      }
      const lines = errors.map(
        ({ location, text }) => `${location ? `${location.file}:${location.line}` : shown(file)}: ${text}`,
      );
      throw new SetupError(lines.join('\n'));
    }
  }
}
