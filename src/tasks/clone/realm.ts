// Node makes the values that arrive with its own Object, Array and so on. Jest gives the program other ones, so
// there `instanceof` and strict comparisons would fail.
import { types } from 'node:util';
import { nodeGlobal } from '../common/runtime.js';

const CLONED =
  /^(?:Object|Map|Set|Date|RegExp|DataView|Boolean|Number|String|BigInt|\w*Error|\w*Array|\w*ArrayBuffer)$/;

let counterparts: Map<unknown, object> | undefined;

function findCounterparts(): Map<unknown, object> {
  const prototypeIn = (global: object, name: string): object =>
    (Reflect.get(global, name) as ObjectConstructor).prototype;
  return new Map(
    Object.getOwnPropertyNames(nodeGlobal)
      .filter((name) => CLONED.test(name) && name in globalThis)
      .map((name) => [prototypeIn(nodeGlobal, name), prototypeIn(globalThis, name)]),
  );
}

/** Gives a fresh clone, and all that is in it, the program's own prototypes. */
export function moveToThisRealm(value: unknown): void {
  // A Set's loop also visits what is added during it.
  const found = new Set([value]);
  for (const one of found) {
    if (typeof one !== 'object' || one === null) continue;
    const prototype = (counterparts ??= findCounterparts()).get(Object.getPrototypeOf(one));
    if (prototype) Object.setPrototypeOf(one, prototype);
    if (ArrayBuffer.isView(one)) continue;
    if (types.isMap(one) || types.isSet(one)) one.forEach((item, key) => found.add(item).add(key));
    for (const key of Object.getOwnPropertyNames(one))
      found.add(Object.getOwnPropertyDescriptor(one, key)!.value);
  }
}
