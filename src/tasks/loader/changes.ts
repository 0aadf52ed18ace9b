// Which of its captured values a function changes as it runs, as a cache or a counter does.
//
// Running the function to find out would run a task that may have to be refused. Its text alone is not enough either:
// a cache is often filled by a helper, or by a method of its class. So this walks the syntax of the function with the
// worker's real values in hand. A name stands for the value that V8 says it has, and a call leads into the function
// that would be called. Each branch counts as taken. What the walk cannot follow counts as no change, so the worst that
// comes of a miss is a refusal.
import { types } from 'node:util';
import { isNative, privateMemberOf, scopesOf, variablesIn, wrappedBy } from '../../platform/inspector.js';
import { getOrAdd } from '../../util/get-or-add.js';
import type { SyntaxNode } from '../../util/syntax.js';
import { type Variable, variableOf } from '../../util/variables.js';
import { isObject } from '../functions/captured.js';
import { memberNameOf, nodesOfFunction } from '../functions/function-syntax.js';

/** The methods with which the language's own collections and dates change themselves. */
const MUTATORS = /^(?:add|clear|copyWithin|delete|fill|pop|push|reverse|set\w*|shift|sort|splice|unshift)$/;
/** The methods of an array that give a new one. */
const COPIERS = new Set([
  'concat',
  'filter',
  'flat',
  'flatMap',
  'map',
  'slice',
  'toReversed',
  'toSorted',
  'with',
]);
/** The built-in functions that change their first argument. */
const WRITERS = new Set<unknown>([Object.assign, Object.defineProperty, Reflect.set, Reflect.deleteProperty]);
/** How many calls are followed. A function can lead into a whole library. */
const MAX_CALLS = 500;

/** Stands for some value inside an object, such as what `cache.get(key)` or `table[key]` gives. */
class Inside {
  readonly container: object;

  constructor(container: object) {
    this.container = container;
  }
}

type Call = readonly [fn: unknown, self: unknown, ...args: unknown[]];

/** All that some functions, and the functions that they call, can change, and which fields they read. */
export class Changes {
  /** The variables that are assigned to, by the key from `identify`, each with the values that it has in some closure. */
  readonly #variables = new Map<string, Set<unknown>>();
  /** The fields that are written to. `undefined` stands for any part of the object. */
  readonly #fields = new Map<unknown, Set<string | undefined>>();
  /** The fields that are read by name. `undefined` stands for any other use of the object. */
  readonly #reads = new Map<unknown, Set<string | undefined>>();
  /** What is passed to some call. */
  readonly #passed = new Set<unknown>();
  readonly #calls: Call[] = [];

  constructor(functions: Iterable<object>) {
    for (const fn of functions) this.#add([fn, undefined]);
    for (const call of this.#calls) this.#follow(call);
  }

  /** Whether this variable of the function is assigned to. */
  hasVariable(fn: object, name: string): boolean {
    const [key, value] = identify(fn, name);
    return this.#variables.get(key)?.has(value) ?? false;
  }

  /** Whether this field of the object is written to. With no key, it asks about the object as a whole. */
  hasField(object: unknown, key?: string): boolean {
    const keys = this.#fields.get(object);
    return keys !== undefined && (key === undefined || keys.has(key) || keys.has(undefined));
  }

  /** Whether the code is seen to use this object by named fields alone, and never by this one. */
  ignoresField(object: object, key: string): boolean {
    const keys = this.#reads.get(object);
    return keys !== undefined && !keys.has(key) && !keys.has(undefined) && this.#calls.length < MAX_CALLS;
  }

  /** Whether this is binary data that is passed to a call. Native code may fill it, which cannot be seen. */
  mayFill(value: unknown): boolean {
    return (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) && this.#passed.has(value);
  }

  #add(call: Call): void {
    const isSame = (other: Call): boolean => call.every((value, index) => value === other[index]);
    if (typeof call[0] === 'function' && this.#calls.length < MAX_CALLS && !this.#calls.some(isSame))
      this.#calls.push(call);
  }

  #write(target: unknown, key?: string): void {
    if (target instanceof Inside) this.#write(target.container);
    else if (isObject(target)) getOrAdd(this.#fields, target, () => new Set()).add(key);
  }

  #follow([fn, self, ...args]: Call): void {
    if (isNative(fn as object)) return this.#followNative([fn, self, ...args]);
    const nodes = nodesOfFunction(fn as object);
    const scopes = scopesOf(fn as object);
    const locals = new Map<Variable | undefined, unknown>();
    const values = new Map<unknown, unknown>();
    const own = nodes.at(-1);
    const bind = (pattern: SyntaxNode, value: unknown): void => {
      if (pattern.type === 'Identifier')
        locals.set(variableOf(pattern), value ?? locals.get(variableOf(pattern)));
      else if (pattern.type === 'AssignmentPattern') bind(pattern.left as SyntaxNode, value);
      else if (pattern.type === 'ArrayPattern') {
        for (const one of pattern.elements) if (one) bind(one as SyntaxNode, this.#member(value, undefined));
      } else if (pattern.type === 'ObjectPattern') {
        for (const one of pattern.properties)
          if ('key' in one)
            bind(one.value as SyntaxNode, this.#member(value, (one.key as { name?: string }).name));
      }
    };
    const write = (target: SyntaxNode): void => {
      if (target.type === 'ChainExpression') write(target.expression as SyntaxNode);
      else if (target.type === 'MemberExpression')
        this.#write(values.get(target.object), memberNameOf(target));
    };
    const evaluate = (node: SyntaxNode): unknown => {
      switch (node.type) {
        case 'ThisExpression':
          return self;
        case 'Identifier': {
          const variable = variableOf(node)!;
          if (variable.isDeclared || locals.has(variable)) return locals.get(variable);
          const captured = variablesIn(scopes, [node.name]);
          if (captured.size === 0) return Object.getOwnPropertyDescriptor(globalThis, node.name)?.value;
          if (variable.isReassigned) this.#assign(fn as object, node.name);
          // A function that is only passed on may be called there.
          this.#add([captured.get(node.name), undefined]);
          return captured.get(node.name);
        }
        case 'MemberExpression':
          return this.#member(values.get(node.object), memberNameOf(node));
        case 'VariableDeclarator':
          return bind(node.id as SyntaxNode, values.get(node.init));
        case 'AssignmentExpression':
          write(node.left as SyntaxNode);
          bind(node.left as SyntaxNode, values.get(node.right));
          return values.get(node.right) ?? values.get(node.left);
        case 'UpdateExpression':
          return write(node.argument as SyntaxNode);
        case 'UnaryExpression':
          return node.operator === 'delete' ? write(node.argument as SyntaxNode) : undefined;
        case 'CallExpression': {
          const callee = node.callee as SyntaxNode;
          const receiver = callee.type === 'MemberExpression' ? values.get(callee.object) : undefined;
          const given = node.arguments.map((argument) => values.get(argument));
          return this.#call(memberNameOf(callee), [values.get(callee), receiver, ...given]);
        }
        case 'LogicalExpression':
          return values.get(node.left) ?? values.get(node.right);
        case 'ConditionalExpression':
          return values.get(node.consequent) ?? values.get(node.alternate);
        case 'SequenceExpression':
          return values.get(node.expressions.at(-1));
        case 'ChainExpression':
          return values.get(node.expression);
        default:
          return undefined;
      }
    };
    if (own && 'params' in own) own.params.forEach((param, index) => bind(param as SyntaxNode, args[index]));
    for (const node of nodes) {
      const value = evaluate(node);
      values.set(node, value);
      this.#noteUse(node, value);
      for (const pattern of itemsBoundBy(node)) bind(pattern, this.#member(value, undefined));
    }
  }

  #noteUse(node: SyntaxNode, value: unknown): void {
    if (!isObject(value)) return;
    const { parent } = node;
    const isReceiver = parent.parent?.type === 'CallExpression' && parent.parent.callee === parent;
    const isHolder = parent.type === 'MemberExpression' && parent.object === node && !isReceiver;
    getOrAdd(this.#reads, value, () => new Set()).add(isHolder ? memberNameOf(parent) : undefined);
    if ('arguments' in parent && parent.callee !== node) this.#passed.add(value);
  }

  #followNative([fn, self, ...args]: Call): void {
    const slots = wrappedBy(fn as object);
    const boundArgs = (slots.get('[[BoundArgs]]') ?? []) as unknown[];
    this.#add([slots.get('[[TargetFunction]]'), slots.get('[[BoundThis]]'), ...boundArgs, ...args]);
    this.#add([slots.get('[[Target]]'), self, ...args]);
    this.#add([this.#member(slots.get('[[Handler]]'), 'apply'), slots.get('[[Handler]]')]);
  }

  #assign(fn: object, name: string): void {
    const [key, value] = identify(fn, name);
    getOrAdd(this.#variables, key, () => new Set()).add(value);
  }

  /** Gives what the call may return. */
  #call(method: string | undefined, [fn, self, ...args]: Call): unknown {
    const hasSource = typeof fn === 'function' && !isNative(fn);
    if (typeof self === 'function' && (method === 'call' || method === 'apply'))
      this.#add([self, args[0], ...args.slice(1)]);
    else if (WRITERS.has(fn)) this.#write(args[0]);
    else if (!hasSource && MUTATORS.test(method ?? '')) this.#write(self);
    else this.#add([fn, self, ...args]);
    return COPIERS.has(method!) ? undefined : this.#member(self ?? args[0], undefined);
  }

  /** Gives the value of a member, and follows its getter in place of running it. */
  #member(object: unknown, key: string | undefined): unknown {
    if (!isObject(object) || object instanceof Inside) return isObject(object) ? object : undefined;
    if (key === undefined || types.isProxy(object)) return new Inside(object);
    if (key.startsWith('#')) return privateMemberOf(object, key);
    for (let link: object | null = object; link; link = Object.getPrototypeOf(link) as object | null) {
      const descriptor = Object.getOwnPropertyDescriptor(link, key);
      if (!descriptor) continue;
      this.#add([descriptor.get, object]);
      return descriptor.get ? new Inside(object) : descriptor.value;
    }
    return undefined;
  }
}

/** The names that stand for the items of this expression: the `x` of `for (const x of node)` or `node.forEach((x) => …)`. */
function itemsBoundBy(node: SyntaxNode): SyntaxNode[] {
  const { parent } = node;
  if (parent.type === 'ForOfStatement' && parent.right === node && parent.left.type === 'VariableDeclaration')
    return parent.left.declarations.map(({ id }) => id as SyntaxNode);
  const call = parent.type === 'MemberExpression' && parent.object === node ? parent.parent : undefined;
  const callback = call?.type === 'CallExpression' && call.callee === parent ? call.arguments[0] : undefined;
  return callback && 'params' in callback ? (callback.params.slice(0, 1) as SyntaxNode[]) : [];
}

/** The inspector gives a scope no identity. Two closures share a variable if its scope, name and value are alike. */
function identify(fn: object, name: string): [key: string, value: unknown] {
  const scopes = scopesOf(fn);
  const scope = scopes.find(({ object }) => Object.hasOwn(object, name));
  return [`${scope?.description} ${name}`, variablesIn(scopes, [name]).get(name)];
}
