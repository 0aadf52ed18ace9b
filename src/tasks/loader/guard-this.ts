// In a task, `this` is a TaskContext, and never the object that the function came from. A method that read its own
// fields from there would get `undefined`, and compute on in silence. So reading any other member throws.
import { types } from 'node:util';
import type { SyntaxNode } from '../../util/syntax.js';
import { CapturedVariableError } from '../common/errors.js';
import { memberNameOf, nodesOfFunction, sourceOf } from '../functions/function-syntax.js';

export type TaskFunction = (...args: unknown[]) => unknown;

/** Where a function was found. */
interface Home {
  /** The module's exports, or the object among them that has the function. */
  readonly holder?: object;
  /** False for a module's own export. */
  readonly isMethod: boolean;
}

const CONTEXT_METHODS = ['throwIfCancelled', 'progress', 'transfer'];
const CONTEXT_USE = new RegExp(
  String.raw`\bthis\.(?:signal|${CONTEXT_METHODS.join('|')})(?=[\s(),.;}])`,
  'g',
);

/** False only if the function has none of the words that can reach `this`. */
export function mayUseThis(fn: object): boolean {
  return mentionsThis(sourceOf(fn));
}

/** A proxy of a function shows as native code. */
function mentionsThis(text: string): boolean {
  return ['this', 'super', 'eval', '[native code]'].some((word) => text.includes(word));
}

/** Wraps a function so that it fails with `CapturedVariableError` if it takes its `TaskContext` for something else. */
export function guardThis(fn: TaskFunction, label: string, { holder = {}, isMethod }: Home): TaskFunction {
  if (!mayUseThis(fn)) return fn;
  const isEsModule =
    types.isModuleNamespaceObject(holder) ||
    '__esModule' in holder ||
    (Symbol.toStringTag in holder && !isMethod);
  /** Whether the holder has a field of its own under a key of the context, so that either could be meant. */
  const clashes = (key: string): boolean =>
    !isEsModule &&
    Object.hasOwn(holder, key) &&
    !(CONTEXT_METHODS.includes(key) && typeof Reflect.get(holder, key) === 'function');
  // A proxy would make throwIfCancelled() five times slower. It is left out only where it could have nothing to refuse.
  const otherText = sourceOf(fn).replace(CONTEXT_USE, '');
  if (!mentionsThis(otherText) && !['signal', ...CONTEXT_METHODS].some(clashes)) return fn;

  function check(context: object, key: string | symbol, isRead: boolean): void {
    if (typeof key !== 'string' || Object.hasOwn(context, key)) return;
    const isMissing = key === 'constructor' ? reliesOn(fn, key) : !(key in context);
    // A module's own export may pass its context on as options, to code that tries other keys.
    const isNeeded = isMissing && (key in holder || (isRead && (isMethod || reliesOn(fn, key))));
    if (isNeeded || clashes(key)) throw new CapturedVariableError(label, `this.${key}`);
  }

  const handler: ProxyHandler<object> = {
    get(context, key) {
      check(context, key, true);
      const value: unknown = Reflect.get(context, key);
      return typeof value === 'function' && !Object.hasOwn(context, key) ? value.bind(context) : value;
    },
    set: (context, key, value) => Reflect.set(context, key, value),
    has(context, key) {
      check(context, key, false);
      return key in context;
    },
    getOwnPropertyDescriptor(context, key) {
      check(context, key, false);
      return Reflect.getOwnPropertyDescriptor(context, key);
    },
    ownKeys(context) {
      if (nodesOfFunction(fn).some(listsThis)) throw new CapturedVariableError(label, 'this');
      return Reflect.ownKeys(context);
    },
  };
  return function (this: object, ...args) {
    return Reflect.apply(fn, new Proxy(this, handler), args);
  };
}

/** Whether the function's own code reads this member, and does not allow for its absence with `?.`, `??=` or `||=`. */
function reliesOn(fn: object, key: string): boolean {
  const reads = nodesOfFunction(fn).filter((node) => {
    if (node.type === 'ObjectPattern')
      return node.properties.some(
        (one) => 'key' in one && one.key.type === 'Identifier' && one.key.name === key,
      );
    if (node.type !== 'MemberExpression' || node.optional) return false;
    const name = memberNameOf(node);
    return name === key || (name === undefined && node.object.type === 'ThisExpression');
  });
  const isDefaulted = ({ parent }: SyntaxNode): boolean =>
    parent.type === 'AssignmentExpression' && ['??=', '||='].includes(parent.operator);
  return reads.length > 0 && !reads.some(isDefaulted);
}

/** Whether this node is the `this` of `...this`, `for (key in this)` or `Object.keys(this)`. */
function listsThis({ type, parent }: SyntaxNode): boolean {
  if (type !== 'ThisExpression') return false;
  if (parent.type === 'SpreadElement' || parent.type === 'ForInStatement') return true;
  const owner =
    parent.type === 'CallExpression' && parent.callee.type === 'MemberExpression' && parent.callee.object;
  return owner && owner.type === 'Identifier' && ['Object', 'Reflect', 'JSON'].includes(owner.name);
}
