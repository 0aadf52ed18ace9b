// Which variable each name in a script stands for, by JavaScript's rules of scope.
import { getOrAdd } from './get-or-add.js';
import { isFunction, pathInFunction, type SyntaxNode } from './syntax.js';

export interface Variable {
  /** The names that declare it or assign to it. For an import, that is the specifier. */
  readonly writes: SyntaxNode[];
  readonly reads: SyntaxNode[];
  /** False if it comes from outside the code that was parsed. */
  isDeclared: boolean;
  /** True if anything but its declaration gives it a value. */
  isReassigned: boolean;
}

const BLOCKS = ['BlockStatement', 'SwitchStatement', 'ForStatement', 'ForInStatement', 'ForOfStatement'];

const scopes = new WeakMap<SyntaxNode, Map<string, Variable>>();
const resolved = new WeakSet<readonly SyntaxNode[]>();

/**
 * The variable that a name stands for. Nothing says which object a property belongs to, so all the properties of one
 * name count as one global variable.
 */
export function variableOf(node: SyntaxNode): Variable | undefined {
  const name = nameOf(node);
  return name ? variableNamed(name, node) : undefined;
}

/** The variable that this name would stand for in the place of a node. */
export function variableNamed(name: string, node: SyntaxNode): Variable {
  let scope = node;
  while (scope.parent && !scopes.get(scope)?.has(name)) scope = scope.parent;
  return declare(scope, name);
}

/** Makes the nodes of one tree ready for `variableOf`, and gives them. */
export function resolveNames(nodes: readonly SyntaxNode[]): readonly SyntaxNode[] {
  if (resolved.has(nodes)) return nodes;
  resolved.add(nodes);
  const named = nodes.filter(nameOf);
  // Declarations come first, because a name can be used above its declaration.
  for (const node of named) {
    const scope = scopeDeclaredIn(node);
    if (scope) declare(scope, nameOf(node)!).isDeclared = true;
  }
  for (const node of named) {
    const variable = variableOf(node)!;
    const isReassignment = isAssigned(wholePattern(node));
    variable.isReassigned ||= isReassignment;
    const uses = isReassignment || scopeDeclaredIn(node) ? variable.writes : variable.reads;
    uses.push(node);
  }
  return nodes;
}

function declare(scope: SyntaxNode, name: string): Variable {
  const variables = getOrAdd(scopes, scope, () => new Map());
  return getOrAdd(variables, name, () => ({ writes: [], reads: [], isDeclared: false, isReassigned: false }));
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
  const { parent } = pattern;
  if (parent.type === 'UpdateExpression') return true;
  return (
    ['AssignmentExpression', 'ForInStatement', 'ForOfStatement'].includes(parent.type) &&
    'left' in parent &&
    parent.left === pattern
  );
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
