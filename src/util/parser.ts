// The JavaScript parser. It is loaded at its first use, since most programs never need it.
import { createRequire } from 'node:module';
import type * as Acorn from 'acorn';
import type * as Walk from 'acorn-walk';
import { attempt } from './guard.js';

let parser: { readonly acorn: typeof Acorn; readonly walk: typeof Walk } | undefined;

function load(): NonNullable<typeof parser> {
  const require = createRequire(import.meta.url);
  return (parser ??= { acorn: require('acorn') as typeof Acorn, walk: require('acorn-walk') as typeof Walk });
}

/**
 * Parses code that V8 has compiled: a module, a script, or one function in parentheses. V8 has already refused what is
 * not valid, so this is lenient. Throws `SyntaxError` for syntax that is newer than the parser.
 */
export function parse(code: string): Acorn.Program {
  const parseAs = (sourceType: 'module' | 'commonjs'): Acorn.Program =>
    load().acorn.parse(code, {
      sourceType,
      ecmaVersion: 'latest',
      locations: true,
      allowSuperOutsideMethod: true,
      checkPrivateFields: false,
    });
  return attempt(() => parseAs('module')) ?? parseAs('commonjs');
}

/** Calls `visit` for each node, children first. `path` leads from the root to the node, and is reused between calls. */
export function walk(
  root: Acorn.Node,
  visit: (node: Acorn.AnyNode, path: readonly Acorn.AnyNode[]) => void,
): void {
  load().walk.fullAncestor(root, (node, _, path) => visit(node, path));
}
