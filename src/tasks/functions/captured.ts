// What tells one closure from another with the same text: the values that it was made with.
import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import { hiddenValuesOf, type Scope, scopesOf, variablesIn } from '../../platform/inspector.js';

/** Names that are not properties. Unicode classes would slow the start of each worker. */
const VARIABLE = /(?<![\w$\xaa-\uffff]|[^.]\.)[A-Za-z_$\xaa-\uffff][\w$\xaa-\uffff]*/g;
/** A function with more variables than this is a whole library in a wrapper. */
const MAX_VARIABLES = 40;
const MAX_ITEMS = 1000;
const MAX_TEXT = 10_000;

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** A class may have a static method called `name`. */
export function nameOf(fn: object): string {
  const { name } = fn as { name?: unknown };
  return typeof name === 'string' ? name : '';
}

/** An instance of a class, whose methods may change its fields. */
export function isInstance(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype !== null && Object.getPrototypeOf(prototype) !== null && !isCollection(value);
}

function isCollection(value: object): boolean {
  return Array.isArray(value) || types.isMap(value) || types.isSet(value);
}

/** What a value that is not a function is, apart from its parts. */
export function summaryOf(value: unknown): string {
  if (typeof value === 'string') return `string ${value.length} ${value.slice(0, MAX_TEXT)}`;
  if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`;
  if (types.isProxy(value)) return 'proxy';
  if (types.isRegExp(value)) return `/${value.source}/${value.flags}`;
  if (types.isDate(value)) return `date ${value.getTime()}`;
  if (value instanceof URL) return value.href;
  if (ArrayBuffer.isView(value)) {
    const start = Buffer.from(value.buffer, value.byteOffset, Math.min(value.byteLength, MAX_TEXT));
    return `bytes ${value.byteLength} ${start.toString('latin1')}`;
  }
  const tag = Object.prototype.toString.call(value);
  const { resolvedOptions } = (tag.includes('Intl.') ? value : {}) as { resolvedOptions?: () => object };
  if (resolvedOptions) return tag + JSON.stringify(resolvedOptions.call(value));
  if (types.isMap(value) || types.isSet(value)) return `${tag} ${value.size}`;
  if (Array.isArray(value)) return `${tag} ${value.length}`;
  // An instance may gain fields as it is used.
  return isInstance(value as object) || isOpaque(value as object)
    ? tag
    : `${tag} ${Object.keys(value as object).length}`;
}

/** The values in an object, or those that a function was made with. No getter is run. */
export function partsOf(value: object, inPackage: boolean): Map<string, unknown> {
  if (types.isProxy(value)) return hiddenValuesOf(value, /^\[\[(?:Target|Handler)/);
  if (typeof value === 'function') {
    const source = sourceOf(value);
    if (source.endsWith('{ [native code] }')) return hiddenValuesOf(value, /^\[\[(?:TargetFunction|Bound)/);
    return variablesIn(withoutModule(scopesOf(value), inPackage), new Set(source.match(VARIABLE)));
  }
  if (isOpaque(value)) return new Map();
  const parts = new Map<string, unknown>();
  if (isCollection(value)) {
    for (const item of value as Iterable<unknown>)
      if (parts.set(`${parts.size}`, item).size >= MAX_ITEMS) break;
    return parts;
  }
  for (const key of Object.keys(value).slice(0, MAX_ITEMS))
    parts.set(key, Object.getOwnPropertyDescriptor(value, key)?.value);
  return isInstance(value) ? new Map([...parts, ...hiddenValuesOf(value, /^#/)]) : parts;
}

/** Its summary says all, or each thread has its own. */
function isOpaque(value: object): boolean {
  return (
    ArrayBuffer.isView(value) ||
    types.isModuleNamespaceObject(value) ||
    value instanceof EventEmitter ||
    value instanceof URL ||
    [globalThis, process.env, console, performance].includes(value as never)
  );
}

/** Each worker has its own copy of a module's variables. CommonJS and vitest keep them in a nameless function. */
function withoutModule(all: Scope[], inPackage: boolean): Scope[] {
  // tsx adds a second wrapper, which shows by esbuild's helpers.
  const top = all.findIndex(
    ({ object }) => '__defProp' in object || Object.keys(object).length > MAX_VARIABLES,
  );
  const scopes = (top < 0 ? all : all.slice(0, top)).filter(({ description }) => description !== 'Script');
  const dropLast = (pattern: RegExp): boolean =>
    pattern.test(scopes.at(-1)?.description ?? '') && Boolean(scopes.pop());
  const wrapper = /^Closure(?: \(Object\.<anonymous>\))?$/;
  if (top < 0 && !dropLast(/^Module$/)) {
    dropLast(wrapper);
    dropLast(/^Block$/);
  }
  // Packages often add wrappers of their own.
  if (inPackage) while (dropLast(wrapper));
  return scopes;
}
