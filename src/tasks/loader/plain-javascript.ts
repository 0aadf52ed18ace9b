// Under tsx or vitest, the program's JavaScript may import TypeScript, or leave out an extension. A compiler in a worker
// takes about as long to start as the worker itself, and as much memory. So before one is started, the imports are
// followed through the program's own files. Whatever is in doubt goes to the compiler.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AnyNode } from 'acorn';
import { upFrom } from '../../util/folders.js';
import { attempt } from '../../util/guard.js';
import { parse, walk } from '../../util/parser.js';
import { isInPackage } from '../functions/reference.js';
import { mapsNames } from './tsconfig.js';

/** Whether Node by itself can run the file at this URL, or this `code` from it, and all that it may import. */
export function isPlainJavaScript(url: string, tsconfig: string | undefined, code?: string): boolean {
  const scan = new Scan(tsconfig);
  const file = fileURLToPath(url);
  return (
    attempt(() => (code === undefined ? scan.checkFile(file) : scan.checkCode(`(${code})`, file))) ?? false
  );
}

class Scan {
  readonly #tsconfig: string | undefined;
  readonly #seen = new Set<string>();

  constructor(tsconfig: string | undefined) {
    this.#tsconfig = tsconfig;
  }

  checkFile(file: string): boolean {
    if (this.#seen.has(file)) return true;
    this.#seen.add(file);
    // A compiler may take work.ts for "./work.js".
    if (!/\.[cm]?js$/.test(file) || existsSync(file.replace(/js$/, 'ts'))) return false;
    return this.checkCode(readFileSync(file, 'utf8'), file);
  }

  checkCode(code: string, file: string): boolean {
    let isPlain = true;
    walk(parse(code), (node, path) => (isPlain &&= this.#checkNode(node, path.at(-2), file)));
    return isPlain;
  }

  #checkNode(node: AnyNode, parent: AnyNode | undefined, file: string): boolean {
    if (node.type === 'ImportExpression') return this.#checkImport(node.source, file, false);
    if (/^(?:Import|Export\w+)Declaration$/.test(node.type)) {
      const { source } = node as { source?: AnyNode };
      return isEsModule(file) && (!source || this.#checkImport(source, file, false));
    }
    // What becomes of any other mention of `require`, and of what vitest has put in place of `import`, is unknown.
    if (node.type !== 'Identifier' || !['require', '__vite_ssr_dynamic_import__'].includes(node.name))
      return true;
    const isCall = node.name === 'require' && parent?.type === 'CallExpression' && parent.callee === node;
    return isCall && this.#checkImport(parent.arguments[0], file, true);
  }

  #checkImport(source: AnyNode | undefined, from: string, isRequire: boolean): boolean {
    if (source?.type !== 'Literal' || typeof source.value !== 'string') return false;
    const specifier = source.value;
    const require = createRequire(from);
    if (isBuiltin(specifier)) return specifier.replace('node:', '') !== 'module';
    if (specifier.startsWith('.')) {
      const file = isRequire ? require.resolve(specifier) : resolve(dirname(from), specifier);
      return (isRequire && extname(file) === '.json') || this.checkFile(realpathSync(file));
    }
    if (this.#tsconfig && mapsNames(this.#tsconfig)) return false;
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    const folder = require.resolve
      .paths(name)!
      .map((place) => join(place, name))
      .find(existsSync);
    // A compiler would also find a file of a package by a name that lacks its extension.
    const isExact =
      isRequire || name === specifier || 'exports' in readManifest(folder!) || /\.[cm]?js$/.test(specifier);
    return isExact && isInPackage(pathToFileURL(realpathSync(folder!)).href);
  }
}

function isEsModule(file: string): boolean {
  if (extname(file) !== '.js') return extname(file) === '.mjs';
  const root = upFrom(dirname(file)).find((folder) => existsSync(join(folder, 'package.json')));
  return root !== undefined && readManifest(root).type === 'module';
}

function readManifest(folder: string): { readonly type?: string } {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as object;
}
