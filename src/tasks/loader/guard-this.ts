// A method arrives without its object. Reading that object's fields from the TaskContext must not pass quietly.
import { types } from 'node:util';
import { CapturedVariableError } from '../common/errors.js';
import { escapeName } from '../functions/source-files.js';

export type TaskFunction = (...args: unknown[]) => unknown;

interface Home {
  /** The object that exports the function. */
  readonly holder?: object;
  /** False for a module's own export, which may pass its context on, say as options, to code that tries other keys. */
  readonly isMethod: boolean;
}

const CONTEXT_METHODS = ['throwIfCancelled', 'progress', 'transfer'];
/** Any use of `this` but to read a member of the context. A proxy of a function shows as native code. */
const OTHER_USE = new RegExp(
  String.raw`\bthis\b(?!\??\.(?:signal|${CONTEXT_METHODS.join('|')})(?![\w$]))|\b(?:super|eval)\b|\[native code\]`,
);
const LISTS_KEYS = /(?:\.\.\.\s*|\bin\s+|\b(?:Object|Reflect|JSON)\.\w+\([^)]*)\bthis\b(?!\s*[.?[])/;

export function guardThis(fn: TaskFunction, label: string, { holder = {}, isMethod }: Home): TaskFunction {
  const source = Function.prototype.toString.call(fn);
  const isEsModule =
    types.isModuleNamespaceObject(holder) ||
    '__esModule' in holder ||
    (Symbol.toStringTag in holder && !isMethod);
  /** The holder has a member of its own under a key that the context has too. */
  const clashes = (key: string): boolean =>
    !isEsModule &&
    Object.hasOwn(holder, key) &&
    !(CONTEXT_METHODS.includes(key) && typeof Reflect.get(holder, key) === 'function');
  // A proxy would slow the busy loops that call throwIfCancelled().
  if (!OTHER_USE.test(source) && !(/\bthis\b/.test(source) && ['signal', ...CONTEXT_METHODS].some(clashes)))
    return fn;

  /** `this?.key` and `this.key ??= value` expect that it may be missing. */
  const isNamed = (key: string): boolean =>
    new RegExp(String.raw`(?<![\w$]|this\?\.)${escapeName(key)}(?![\w$])`).test(source) &&
    !new RegExp(String.raw`this\.${escapeName(key)}\s*(?:\?\?|\|\|)=`).test(source);
  const check = (context: object, key: string | symbol, isRead: boolean): void => {
    if (typeof key !== 'string' || Object.hasOwn(context, key)) return;
    const isForeign =
      key in context
        ? clashes(key) || (key === 'constructor' && /\bthis\.constructor\b/.test(source))
        : key in holder || (isRead && (isMethod || isNamed(key) || /\bthis\s*\[/.test(source)));
    if (isForeign) throw new CapturedVariableError(label, `this.${key}`);
  };
  const handler: ProxyHandler<object> = {
    get(context, key) {
      check(context, key, true);
      const value: unknown = Reflect.get(context, key);
      return typeof value === 'function' && !Object.hasOwn(context, key) ? value.bind(context) : value;
    },
    set: (context, key, value) => Reflect.set(context, key, value),
    has: (context, key) => (check(context, key, false), key in context),
    getOwnPropertyDescriptor: (context, key) => (
      check(context, key, false),
      Reflect.getOwnPropertyDescriptor(context, key)
    ),
    ownKeys(context) {
      if (LISTS_KEYS.test(source)) throw new CapturedVariableError(label, 'this');
      return Reflect.ownKeys(context);
    },
  };
  return function (this: object, ...args) {
    return Reflect.apply(fn, new Proxy(this, handler), args);
  };
}
