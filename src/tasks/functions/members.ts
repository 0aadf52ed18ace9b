import { types } from 'node:util';

/** The own properties of something that may hold exported functions. */
export function membersOf(holder: unknown, readGetters: boolean): [string, unknown][] {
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
