import { labelOf } from '../common/errors.js';
import { expectationOf } from './fingerprint.js';
import type { LoadedModule } from './loaded-modules.js';
import { membersOf } from './members.js';
import { type ExportReference, isBuiltIn } from './reference.js';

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
        // Built-ins are called on their holder, and a prototype is not the object that its methods need.
        if (key === 'prototype' && isBuiltIn(module.url)) continue;
        for (const [innerKey, inner] of membersOf(value, false)) this.#add(inner, module, [key, innerKey]);
      }
    }
  }

  find(fn: { readonly name: string }): ExportReference | undefined {
    const place = this.#places.get(fn);
    if (!place) return undefined;
    return referenceTo(fn, ...place);
  }

  #add(value: unknown, module: LoadedModule, path: string[]): void {
    if (typeof value === 'function' && !this.#places.has(value)) this.#places.set(value, [module, path]);
  }
}

export function referenceTo(
  fn: { readonly name: string },
  module: LoadedModule,
  path: string[],
): ExportReference {
  const { url, loader } = module;
  const reference = {
    kind: loader === 'require' ? 'require' : 'import',
    label: labelOf(fn),
    url,
    path,
  } as const;
  // A worker has its own versions of these functions, so there is nothing to compare.
  const variesByThread = url === 'node:console' || (url === 'node:process' && !fn.name.startsWith('bound '));
  return variesByThread ? reference : { ...reference, expect: expectationOf(fn, module) };
}

/** Compiled ES modules export through getters. Other getters may load or warn, so they are left alone. */
function hasLiveBindings({ loader, exports }: LoadedModule): boolean {
  return loader !== 'require' || Object.hasOwn(Object(exports) as object, '__esModule');
}
