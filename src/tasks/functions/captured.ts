// What tells one closure from another with the same text: the values that it has captured.
//
// Both sides take a value apart in the same way. `summaryOf` gives a text for all that is in it but other objects and
// named members, and `partsOf` gives those. Neither runs a getter.
import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import { isNative, privateFieldsOf, scopesOf, variablesIn, wrappedBy } from '../../platform/inspector.js';
import { withoutModule } from '../../platform/module-scopes.js';
import { outerNamesOf } from './free-variables.js';
import { isClass } from './function-syntax.js';

/** A longer summary is replaced by its hash. */
const MAX_TEXT = 200;

/** The function's name, unless it is a class with a static method called `name`. */
export function nameOf(fn: object): string {
  const { name } = fn as { name?: unknown };
  return typeof name === 'string' ? name : '';
}

export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

/** The class of an object that is neither plain nor an array, a map or a set. */
export function classOf(value: object): object | undefined {
  if (types.isProxy(value) || isCollection(value)) return undefined;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return undefined;
  return Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value as object | undefined;
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || types.isMap(value) || types.isSet(value);
}

/** The items of an array or a set, or the keys and values of a map. */
function itemsOf(collection: Iterable<unknown>): unknown[] {
  return types.isMap(collection) ? [...collection].flat() : [...collection];
}

/** About how many values have to be read to take this one apart. A hundred bytes count as one. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length / 100;
  if (!isObject(value) || types.isProxy(value)) return 0;
  if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) return value.byteLength / 100;
  if (types.isMap(value) || types.isSet(value)) return value.size;
  if (Array.isArray(value)) return value.length;
  return typeof value === 'function' || isOpaque(value) ? 0 : Object.keys(value).length;
}

/** What a value that is not a function is, apart from its parts. */
export function summaryOf(value: unknown): string {
  if (typeof value === 'string') return `string ${shortened(value)}`;
  if (!isObject(value)) return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`;
  if (types.isProxy(value)) return 'proxy';
  if (types.isRegExp(value)) return `/${value.source}/${value.flags}`;
  if (types.isDate(value)) return `date ${value.getTime()}`;
  if (value instanceof URL || value instanceof URLSearchParams) return `address ${String(value)}`;
  if (ArrayBuffer.isView(value))
    return `bytes ${hashOf(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))}`;
  if (types.isAnyArrayBuffer(value)) return `buffer ${hashOf(new Uint8Array(value))}`;
  const tag = Object.prototype.toString.call(value);
  const { resolvedOptions } = (tag.includes('Intl.') ? value : {}) as { resolvedOptions?: () => object };
  if (resolvedOptions) return tag + JSON.stringify(resolvedOptions.call(value));
  if (isOpaque(value)) return tag;
  if (!isCollection(value)) return `${tag} ${nameOf(classOf(value) ?? {})}`;
  const items = itemsOf(value).map((item) => (isObject(item) ? null : summaryOf(item)));
  return `${tag} ${shortened(JSON.stringify(items))}`;
}

function shortened(text: string): string {
  return text.length <= MAX_TEXT ? text : hashOf(Buffer.from(text, 'utf16le'));
}

function hashOf(bytes: Uint8Array): string {
  return process.getBuiltinModule('node:crypto').hash('sha256', bytes, 'base64');
}

/** The variables that a function has captured, the fields of an object, or the objects in a collection. */
export function partsOf(value: object, inPackage: boolean): Map<string, unknown> {
  if (types.isProxy(value) || (typeof value === 'function' && isNative(value))) return wrappedBy(value);
  if (typeof value === 'function') {
    const scopes = withoutModule(scopesOf(value), inPackage);
    const variables = variablesIn(scopes, scopes.length > 0 ? outerNamesOf(value) : []);
    // A closure can keep settings on itself too. Objects there are left out, since they lead into whole libraries.
    const hasStatics = isClass(value);
    const hasFields = variables.size > 0 || hasStatics;
    for (const key of hasFields ? Object.keys(value) : []) {
      const field = fieldOf(value, key);
      if (hasStatics || !isObject(field)) variables.set(`.${key}`, field);
    }
    return variables;
  }
  if (isOpaque(value)) return new Map();
  if (isCollection(value))
    return new Map(itemsOf(value).flatMap((item, index) => (isObject(item) ? [[`${index}`, item]] : [])));
  const isInstance = classOf(value) !== undefined;
  // The hidden fields of an instance are as a rule Node's or a package's, and differ by thread.
  const keys = isInstance ? Object.keys(value) : Reflect.ownKeys(value);
  const parts = new Map(keys.map((key) => [String(key), fieldOf(value, key)]));
  if (isInstance) return new Map([...parts, ...privateFieldsOf(value)]);
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype && !Object.hasOwn(prototype, 'constructor') ? parts.set('__proto__', prototype) : parts;
}

/** The value of a field, or its getter, whose captured values decide what it gives. */
function fieldOf(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ?? descriptor?.value;
}

/** Whether the summary of an object says all, or each thread has its own, as with a module or a connection. */
function isOpaque(value: object): boolean {
  return (
    ArrayBuffer.isView(value) ||
    types.isModuleNamespaceObject(value) ||
    Object.hasOwn(value, '__esModule') ||
    fieldOf(value, Symbol.toStringTag) !== undefined ||
    value instanceof EventEmitter ||
    value instanceof URL ||
    [globalThis, process.env, console, performance].includes(value as never)
  );
}
