// Where the program's code sends an operation that it has made.
//
// An operation that has not been run may be a mistake, or may be waiting for its turn, or may be the branch that was
// not taken. Only the code can tell. A stack gives the call that made the operation, and from there this follows the
// value through expressions and variables, within one script. It does not know which way a condition went, so it
// answers what the code may do. It is asked only about operations that really have gone unrun.
import type { AnyNode, CallExpression, NewExpression } from 'acorn';
import {
  carrierOf,
  isDropped,
  isGeneratorFunction,
  pathInFunction,
  type SyntaxNode,
} from '../util/syntax.js';
import { variableOf } from '../util/variables.js';
import type { ProgramCall } from './frames.js';
import { readScript } from './read-script.js';

/** What the code does with an operation. */
export interface Fate {
  /** It is a statement of its own, or a condition. */
  readonly isDropped: boolean;
  /** It is one of several to choose from, or there is code that would run it. */
  readonly mayGoUnrun: boolean;
  /** If it goes into an array that is given to `yield*`: the offset of that `yield*`. */
  readonly delegatedAt: number | undefined;
}

type Call = SyntaxNode & (CallExpression | NewExpression);

const UNKNOWN: Fate = { isDropped: false, mayGoUnrun: true, delegatedAt: undefined };
const STARTERS = ['start', 'startAndWait'];
const COLLECTORS = ['push', 'unshift', 'set', 'add'];
/** The value of these cannot hold an operation, whatever their operands are. */
const PRIMITIVES = ['TemplateLiteral', 'BinaryExpression', 'UnaryExpression'];

/** `calls` are the call that made the operation, and then the calls that led to it. */
export function fateOf(calls: readonly ProgramCall[]): Fate {
  let origin: SyntaxNode | undefined;
  let isMapped = false;
  // A function that only returns the operation leaves its fate to the caller.
  for (const call of calls) {
    const node = callAt(call);
    if (!node) continue;
    origin = node;
    isMapped ||= call.isThroughBuiltIn;
    if (!goesToCaller(node)) break;
  }
  if (!origin) return UNKNOWN;
  const arrays = isMapped ? [origin] : follow([origin], sameValues).flatMap(collectionsOf);
  return {
    isDropped: isDropped(origin),
    mayGoUnrun: isMapped || isChoice(origin) || mayBeRun(origin),
    delegatedAt: follow(arrays, sameValues).find(
      ({ parent }) => parent.type === 'YieldExpression' && parent.delegate,
    )?.parent.start,
  };
}

/** What a generator returns does not count, since the frame below a generator is whatever has resumed it. */
function goesToCaller(call: Call): boolean {
  const isInGenerator = isGeneratorFunction(pathInFunction(call).at(-1));
  return call.callee.type === 'Super' || (isReturned(carrierOf(call)) && !isInGenerator);
}

/** V8 puts a call's position at `new`, at the last name of the callee, or else at the opening parenthesis. */
function callAt({ point, file }: ProgramCall): Call | undefined {
  const { hash, offset } = point;
  return readScript(hash, file).find((node): node is Call => {
    if (node.type === 'NewExpression') return node.start === offset;
    if (node.type !== 'CallExpression') return false;
    const name = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
    return name.start <= offset && offset < (node.arguments[0]?.start ?? node.end);
  });
}

/** What is called. Compilers turn the call of an import into `(0, module.name)()`. */
export function calleeOf({ callee }: CallExpression): SyntaxNode {
  return (callee.type === 'SequenceExpression' ? callee.expressions.at(-1) : callee) as SyntaxNode;
}

/** The name of a variable or a property. It is empty for any other expression. */
export function lastName(node: SyntaxNode): string {
  if (node.type === 'MemberExpression') return lastName(node.property as SyntaxNode);
  return node.type === 'Identifier' ? node.name : '';
}

/** These expressions, and all that `next` leads to from them. */
function follow(starts: SyntaxNode[], next: (node: SyntaxNode) => SyntaxNode[]): SyntaxNode[] {
  const reached = new Set(starts.map(carrierOf));
  for (const node of reached) for (const other of next(node)) reached.add(carrierOf(other));
  return [...reached];
}

/** The reads of the variable that the value is stored in, or the call of its method, as in `tasks.filter(isNew)`. */
function sameValues(node: SyntaxNode): SyntaxNode[] {
  const { parent } = node;
  if (parent.type === 'MemberExpression' && parent.parent.type === 'CallExpression') return [parent.parent];
  if (parent.type === 'SpreadElement') return [parent.parent];
  if (parent.type === 'VariableDeclarator') return readsOf(parent.id);
  if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern')
    return readsOf(parent.left);
  return parent.type === 'PropertyDefinition' ? readsOf(parent) : [];
}

/** The reads of a variable, or of all the variables in a pattern. */
function readsOf(target: AnyNode | null): SyntaxNode[] {
  if (!target) return [];
  if (target.type === 'ArrayPattern') return target.elements.flatMap(readsOf);
  if (target.type === 'ObjectPattern') return target.properties.flatMap(readsOf);
  if (target.type === 'Property') return readsOf(target.value);
  if (target.type === 'AssignmentPattern') return readsOf(target.left);
  if (target.type === 'RestElement') return readsOf(target.argument);
  return variableOf(target as SyntaxNode)?.reads ?? [];
}

/** The array that the value is written in, or the reads of the collection that it is added to. */
function collectionsOf({ parent }: SyntaxNode): SyntaxNode[] {
  if (parent.type === 'ArrayExpression') return [parent];
  if (parent.type !== 'CallExpression' || parent.callee.type !== 'MemberExpression') return [];
  return COLLECTORS.includes(lastName(calleeOf(parent))) ? readsOf(parent.callee.object) : [];
}

function isChoice(node: SyntaxNode): boolean {
  const carrier = carrierOf(node);
  return (
    node.parent.type === 'ConditionalExpression' ||
    carrier.parent.type === 'Property' ||
    collectionsOf(carrier).length > 0
  );
}

/** Whether the value, or something that may hold it, reaches a `yield` or `start()`, or leaves its function. */
function mayBeRun(origin: SyntaxNode): boolean {
  return follow([origin], holdersOf).some((node) => {
    const { parent } = node;
    if (parent.type === 'CallExpression') return isStarter(calleeOf(parent));
    return parent.type === 'YieldExpression' || (node !== carrierOf(origin) && isReturned(node));
  });
}

function isStarter(callee: SyntaxNode): boolean {
  // A minifier gives an import another name.
  const declaration = variableOf(callee)?.writes[0];
  const name = declaration?.type === 'ImportSpecifier' ? declaration.imported : callee;
  return STARTERS.includes(lastName(name as SyntaxNode));
}

/** Like `sameValues`, but also through arrays, objects, loops over them, and calls. */
function holdersOf(node: SyntaxNode): SyntaxNode[] {
  const { parent } = node;
  if (isDropped(node) || isReturned(node) || PRIMITIVES.includes(parent.type)) return [];
  if (parent.type === 'ForOfStatement' && parent.left.type === 'VariableDeclaration')
    return readsOf(parent.left.declarations[0]!.id);
  const isExpression = parent.type.endsWith('Expression') || parent.type === 'Property';
  return [
    ...(isExpression ? [parent] : []),
    ...sameValues(node),
    ...collectionsOf(node),
    ...asParameter(node),
  ];
}

/** The reads of the parameter that an argument becomes, if the function is declared in the same script. */
function asParameter(argument: SyntaxNode): SyntaxNode[] {
  const call = argument.parent;
  if (call.type !== 'CallExpression') return [];
  const declaration = variableOf(call.callee as SyntaxNode)?.writes[0]?.parent;
  const fn = declaration?.type === 'VariableDeclarator' ? declaration.init : declaration;
  const parameter = fn && 'params' in fn && fn.params[call.arguments.findIndex((one) => one === argument)];
  return parameter ? readsOf(parameter) : [];
}

function isReturned(node: SyntaxNode): boolean {
  const { parent } = node;
  return (
    parent.type === 'ReturnStatement' || (parent.type === 'ArrowFunctionExpression' && parent.body === node)
  );
}
