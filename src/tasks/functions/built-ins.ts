import { ExportIndex, referenceTo } from './exports.js';
import { nodeModules } from './loaded-modules.js';
import { membersOf } from './members.js';
import { type ExportReference, GLOBAL } from './reference.js';

type Fn = { readonly name: string };

/** Node keeps these behind getters. Its other getters load or warn, and become plain values once they are read. */
const BEHIND_GETTERS = ['Buffer', 'crypto', 'performance'];

/** Finds a function of Node's modules or of the global scope, such as `readFile` or `JSON.parse`. */
export function findBuiltIn(fn: Fn): ExportReference | undefined {
  const modules = nodeModules();
  return new ExportIndex(modules).find(fn) ?? findGlobal(fn) ?? new ExportIndex(modules, true).find(fn);
}

/** It looks under the function's own name only, since the program may have put it in the place of another. */
function findGlobal(fn: Fn): ExportReference | undefined {
  const { name } = fn;
  const at = (...path: string[]): ExportReference =>
    referenceTo(fn, { url: GLOBAL, loader: 'require', exports: globalThis }, path);
  // What every object inherits is a method, and needs its object.
  if (Reflect.get(Object.prototype, name) === fn && fn !== Object) return undefined;
  if (Reflect.get(globalThis, name) === fn) return at(name);
  for (const [key, value] of membersOf(globalThis, false)) {
    // Only an own member will do: Uint8Array.from and Float64Array.from are one function, with two meanings.
    if (Object(value) === value && Object.getOwnPropertyDescriptor(value, name)?.value === fn)
      return at(key, name);
  }
  const holder = BEHIND_GETTERS.find((key) => {
    const value = Object(Reflect.get(globalThis, key)) as object;
    return (
      (typeof value !== 'function' || Object.hasOwn(value, name)) &&
      Reflect.get(value, name) === fn &&
      !(name in EventTarget.prototype)
    );
  });
  return holder ? at(holder, name) : undefined;
}
