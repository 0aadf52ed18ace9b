// A function's own source, as text and as a syntax tree. Only unusual tasks need the tree, so the parser is seldom loaded.
import { getOrAdd } from '../../util/get-or-add.js';
import { attempt } from '../../util/guard.js';
import { isFunction, nodesOf, type SyntaxNode } from '../../util/syntax.js';
import { resolveNames } from '../../util/variables.js';

const parsed = new WeakMap<object, readonly SyntaxNode[]>();

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** Only a class has a source that starts with this word and a `prototype` too. A method named `class` has none. */
export function isClass(fn: object): boolean {
  return sourceOf(fn).startsWith('class') && Object.hasOwn(fn, 'prototype');
}

/** The nodes of a function, children first, with itself last. A native function has none. */
export function nodesOfFunction(fn: object): readonly SyntaxNode[] {
  return getOrAdd(parsed, fn, () => {
    const source = sourceOf(fn);
    // The text of a method is no expression.
    const nodes =
      attempt(() => nodesOf(`(${source}\n)`)) ?? attempt(() => nodesOf(`(class { ${source}\n})`)) ?? [];
    return resolveNames(nodes).slice(0, nodes.findLastIndex(isFunction) + 1);
  });
}

/** The name of the member in `a.b`, `a.#b` or `a['b']`. One that is computed has none. */
export function memberNameOf(node: SyntaxNode): string | undefined {
  if (node.type !== 'MemberExpression') return undefined;
  const { property, computed } = node;
  if (property.type === 'PrivateIdentifier') return `#${property.name}`;
  if (property.type === 'Literal') return String(property.value);
  return !computed && property.type === 'Identifier' ? property.name : undefined;
}
