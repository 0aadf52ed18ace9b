import { inspect } from 'node:util';
import { editStack } from '../../platform/stack-traces.js';
import { isPlainObject } from '../../util/check.js';
import { errorOf, type Failure, PythonError } from './errors.js';
import { Keywords, methods, type PythonObject } from './object.js';

/** What a proxy needs from the bridge. */
interface Bridge {
  ask(operation: string, ...args: unknown[]): unknown;
  holds(value: unknown): boolean;
}

/** What JavaScript's own tools read from any object, to learn what it is. */
const PROBES = new Set([
  'toJSON',
  'asymmetricMatch',
  'nodeType',
  'tagName',
  'hasAttribute',
  '_isMockFunction',
  'next',
  'throw',
  'on',
]);

function addHint(error: Error, hint: string): void {
  const message = `${error.message}\n${hint}`;
  editStack(error, (stack) => stack.replace(error.message, () => message));
  error.message = message;
}

function call(bridge: Bridge, callee: object, args: unknown[]): unknown {
  const last = args.at(-1);
  try {
    return last instanceof Keywords
      ? bridge.ask('call', callee, args.slice(0, -1), last.values)
      : bridge.ask('call', callee, args, null);
  } catch (error) {
    if (!(error instanceof PythonError && error.type === 'TypeError')) throw error;
    if (/tuple, not list/.test(error.message)) addHint(error, 'For a tuple, pass Object.freeze([...]).');
    else if (isPlainObject(last))
      addHint(error, 'If the last argument was meant as keywords, wrap it in kw().');
    throw error;
  }
}

/** The stand-in for one Python object. */
export function createObject(bridge: Bridge, callable: boolean): PythonObject {
  // A bound function can be called and constructed, and has no `prototype` that a proxy would have to report.
  const target: object = callable ? function () {}.bind(undefined) : {};
  let known: Map<string, object> | undefined;

  function methodNamed(name: string): object {
    const method = (known ??= new Map()).get(name) ?? ((...args: unknown[]) => call(bridge, method, args));
    known.set(name, method);
    methods.set(method, [self, name]);
    return method;
  }

  /** A method that was read before must stay the old one. */
  function change(operation: 'set' | 'delete', name: string | symbol, ...value: unknown[]): boolean {
    if (typeof name === 'symbol') return false;
    const method = known?.get(name);
    if (method && known!.delete(name))
      methods.set(method, [bridge.ask('getattr', self, name) as object, '__call__']);
    bridge.ask(operation, self, name, ...value);
    return true;
  }

  function special(key: symbol): unknown {
    if (key === Symbol.toPrimitive) return () => bridge.ask('str', self);
    if (key === Symbol.hasInstance)
      return (value: unknown) => bridge.holds(value) && bridge.ask('isinstance', value, self);
    if (key !== Symbol.iterator || !bridge.holds(self)) return undefined;
    if (!['__iter__', '__getitem__'].some((name) => name in self)) return undefined;
    return function* () {
      const iterator = bridge.ask('iter', self);
      for (let item; (item = bridge.ask('next', iterator) as [unknown] | null);) yield item[0];
    };
  }

  const self = new Proxy(target, {
    get(_, key) {
      if (typeof key === 'symbol') return special(key);
      // With a `then`, it could not be the value of a promise.
      if (key === 'then' || !/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(key)) {
        if (/^\d+$/.test(key)) return call(bridge, methodNamed('__getitem__'), [Number(key)]);
        return undefined;
      }
      if (key === 'toString') return special(Symbol.toPrimitive);
      const mayLack = PROBES.has(key) || key in target;
      if (mayLack && !bridge.holds(self)) return Reflect.get(target, key);
      const [kind, value] = bridge.ask('get', self, key) as [string, unknown];
      if (kind !== 'missing') return kind === 'method' ? methodNamed(key) : value;
      if (mayLack) return Reflect.get(target, key);
      const error = errorOf(value as Failure) as Error;
      if (key === 'prototype')
        addHint(error, "To extend a Python class, call Python's type(name, bases, methods).");
      throw error;
    },
    set: (_, key, value) => change('set', key, value),
    deleteProperty: (_, key) => change('delete', key),
    has: (_, key) =>
      typeof key === 'string' && bridge.holds(self) && (bridge.ask('has', self, key) as boolean),
    apply: (_, __, args) => call(bridge, self, args),
    construct: (_, args) => call(bridge, self, args) as object,
    // So that nothing takes it for a plain object.
    getPrototypeOf: () => (callable ? Function.prototype : PROTOTYPE),
  }) as PythonObject;
  // Node's inspect() looks behind a proxy.
  const print = (): unknown => (bridge.holds(self) ? bridge.ask('repr', self) : '<released Python object>');
  Object.defineProperty(target, inspect.custom, { value: print, configurable: true });
  return self;
}

const PROTOTYPE = class PythonObject {}.prototype;
