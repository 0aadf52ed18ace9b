import type * as Koffi from 'koffi';
import { require } from '../../tasks/common/program.js';

export type Pointer = bigint;

/** koffi is native code, so it is loaded only when a toolkit is. */
export function loadKoffi(): typeof Koffi {
  return require('koffi') as typeof Koffi;
}

/** Makes a function callable from C. It must not throw. */
export function toCallback(fn: (...args: never) => unknown, result: string, parameters: string[]): Pointer {
  const koffi = loadKoffi();
  return koffi.register(fn, koffi.pointer(koffi.proto(result, parameters)));
}
