// Which variable each name in a script stands for, by JavaScript's rules of scope.
import { nodesOfScript } from '../platform/running-code.js';
import { toPath } from '../platform/stack-traces.js';
import { getOrAdd } from '../util/get-or-add.js';
import { isFunction, pathInFunction, type SyntaxNode } from '../util/syntax.js';
import { warnOnce } from '../util/warn.js';

export interface Variable {
  /** The names that declare it or assign to it. For an import, that is the specifier. */
  readonly writes: SyntaxNode[];
  readonly reads: SyntaxNode[];
}

const BLOCKS = ['BlockStatement', 'SwitchStatement', 'ForStatement', 'ForInStatement', 'ForOfStatement'];

const scopes = new WeakMap<SyntaxNode, Map<string, Variable>>();
const scripts = new Map<string, readonly SyntaxNode[]>();

/** The nodes of a script, ready for `variableOf`. If it cannot be read, there are none, and the user is told. */
export function readScript(hash: string, file: string): readonly SyntaxNode[] {
  return getOrAdd(scripts, hash, () => {
    try {
      return resolveNames(nodesOfScript(hash));
    } catch (error) {
      const reason = (error as Error).message;
      warnOnce(
        'ASYNC_GUI_DEBUG_LIMITED',
        `A missing yield* in ${toPath(file)} is not reported, because ${reason}.`,
      );
      return [];
    }
  });
}

/**
 * The variable that a name stands for. Nothing says which object a property belongs to, so all the properties of one
 * name count as one global variable.
 */
export function variableOf(node: SyntaxNode): Variable | undefined {
  const name = nameOf(node);
  if (!name) return undefined;
  let scope = node;
  while (scope.parent && !scopes.get(scope)?.has(name)) scope = scope.parent;
  return declare(scope, name);
}

function resolveNames(nodes: readonly SyntaxNode[]): readonly SyntaxNode[] {
  const named = nodes.filter(nameOf);
  // Declarations come first, because a name can be used above its declaration.
  for (const node of named) {
    const scope = scopeDeclaredIn(node);
    if (scope) declare(scope, nameOf(node)!);
  }
  for (const node of named) {
    const { writes, reads } = variableOf(node)!;
    const isWrite = scopeDeclaredIn(node) || isAssigned(wholePattern(node));
    (isWrite ? writes : reads).push(node);
  }
  return nodes;
}

function declare(scope: SyntaxNode, name: string): Variable {
  const variables = getOrAdd(scopes, scope, () => new Map());
  return getOrAdd(variables, name, () => ({ writes: [], reads: [] }));
}

function nameOf(node: SyntaxNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if ('local' in node && node.local.type === 'Identifier') return node.local.name;
  const key = node.type === 'PropertyDefinition' ? node.key : 'property' in node && node.property;
  return key && 'name' in key ? `.${key.name}` : undefined;
}

/** For the `a` of `const { a = 1 } = b`, this is `{ a = 1 }`. */
function wholePattern(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  const isPart =
    parent.type === 'AssignmentPattern'
      ? parent.left === node
      : ['ArrayPattern', 'ObjectPattern', 'RestElement'].includes(parent.type);
  return isPart ? wholePattern(parent) : node;
}

function isAssigned(pattern: SyntaxNode): boolean {
  return pattern.parent.type === 'AssignmentExpression' && pattern.parent.left === pattern;
}

/** The scope in which this name declares a variable, if it declares one. */
function scopeDeclaredIn(name: SyntaxNode): SyntaxNode | undefined {
  const pattern = wholePattern(name);
  const { parent } = pattern;
  if (parent.type === 'ImportDeclaration') return parent.parent;
  if (parent.type === 'CatchClause' || ('params' in parent && parent.params.some((p) => p === pattern)))
    return parent;
  if (!('id' in parent) || parent.id !== pattern) return undefined;
  if (parent.type === 'FunctionExpression' || parent.type === 'ClassExpression') return parent;
  const isVar = parent.parent.type === 'VariableDeclaration' && parent.parent.kind === 'var';
  return pathInFunction(parent.parent).find(
    (scope) => !scope.parent || isFunction(scope) || (!isVar && BLOCKS.includes(scope.type)),
  );
}
