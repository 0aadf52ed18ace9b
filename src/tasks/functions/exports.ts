import { types } from 'node:util';
import { labelOf } from '../errors.js';
import type { LoadedModule } from './loaded-modules.js';
import { type ExportReference, isTypeScript } from './reference.js';

/** Finds functions among the exports of some modules, by identity. */
export class ExportIndex {
  readonly #places = new Map<unknown, [module: LoadedModule, path: string[]]>();

  /** `nested` also looks one level down, as in `export default { hash }` or a static method. */
  constructor(modules: readonly LoadedModule[], nested = false) {
    const members = modules.map(
      (module) => [module, membersOf(module.exports, hasLiveBindings(module))] as const,
    );
    for (const [module, list] of members) {
      this.#add(module.exports, module, []);
      for (const [key, value] of list) this.#add(value, module, [key]);
    }
    for (const [module, list] of nested ? members : []) {
      for (const [key, value] of list) {
        for (const [innerKey, inner] of membersOf(value, false)) this.#add(inner, module, [key, innerKey]);
      }
    }
  }

  find(fn: { readonly name: string }): ExportReference | undefined {
    const place = this.#places.get(fn);
    if (!place) return undefined;
    const [{ url, loader }, path] = place;
    const kind = loader === 'require' ? 'require' : 'import';
    const reference = { kind, label: labelOf(fn), url, path } as const;
    if (url.startsWith('node:')) return reference;
    // Compilers differ in the text that they give a function, and vitest in the name of a default export.
    if (loader !== 'vitest' && !isTypeScript(url)) return { ...reference, expect: { source: String(fn) } };
    return fn.name.startsWith('__vi') ? reference : { ...reference, expect: { name: fn.name } };
  }

  #add(value: unknown, module: LoadedModule, path: string[]): void {
    if (typeof value === 'function' && !this.#places.has(value)) this.#places.set(value, [module, path]);
  }
}

/** Compiled ES modules export through getters. Other getters may load or warn, so they are left alone. */
function hasLiveBindings({ loader, exports }: LoadedModule): boolean {
  return loader !== 'require' || Object.hasOwn(Object(exports) as object, '__esModule');
}

function membersOf(holder: unknown, readGetters: boolean): [string, unknown][] {
  const isHolder = typeof holder === 'function' || (typeof holder === 'object' && holder !== null);
  if (!isHolder || Array.isArray(holder) || ArrayBuffer.isView(holder) || types.isProxy(holder)) return [];
  return Object.getOwnPropertyNames(holder).map((key) => {
    try {
      return [
        key,
        readGetters ? Reflect.get(holder, key) : Object.getOwnPropertyDescriptor(holder, key)?.value,
      ];
    } catch {
      return [key, undefined]; // not initialised yet
    }
  });
}
