// Syntax trees whose nodes know their parents, and what can be told about an expression from its place in one.
import type { AnyNode, Function as FunctionNode } from 'acorn';
import { parse, walk } from './parser.js';

/** The root has no `parent`, though the type says so. No question is asked about the root. */
export type SyntaxNode = AnyNode & { readonly parent: SyntaxNode };

/** Every node of the code, children first. That is also the order in which expressions get their values. */
export function nodesOf(code: string): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  walk(parse(code), (node, path) => nodes.push(Object.assign(node, { parent: path.at(-2) as SyntaxNode })));
  return nodes;
}

export function isFunction({ type }: AnyNode): boolean {
  return (
    type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression'
  );
}

export function isGeneratorFunction(node: SyntaxNode | undefined): node is SyntaxNode & FunctionNode {
  return node !== undefined && 'generator' in node && node.generator;
}

/** The node and those around it, innermost first, up to the function or the script that it is in. */
export function pathInFunction(node: SyntaxNode): SyntaxNode[] {
  const path = [node];
  for (const step of path) if (step.parent && !isFunction(step)) path.push(step.parent);
  return path;
}

/** The outermost expression whose value may be this one's, as that of `ready ? (log(), x) : y` may be `x`. */
export function carrierOf(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  const isPassedOn =
    parent.type === 'ChainExpression' ||
    (parent.type === 'SequenceExpression' && parent.expressions.at(-1) === node) ||
    (parent.type === 'ConditionalExpression' && parent.test !== node) ||
    (parent.type === 'LogicalExpression' && (parent.right === node || parent.operator !== '&&'));
  return isPassedOn ? carrierOf(parent) : node;
}

/** Whether the value of an expression is thrown away, or only tested for truth. */
export function isDropped(node: SyntaxNode): boolean {
  const carrier = carrierOf(node);
  const { parent } = carrier;
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'SequenceExpression':
    case 'LogicalExpression':
    case 'ConditionalExpression':
    case 'IfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
      return true;
    case 'UnaryExpression':
      return parent.operator === '!' || parent.operator === 'void';
    default:
      return false;
  }
}
