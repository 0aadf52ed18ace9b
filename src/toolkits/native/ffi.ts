import type * as Koffi from 'koffi';
import { require } from '../../tasks/common/program.js';
import { getOrAdd } from '../../util/get-or-add.js';

export type Pointer = bigint;

/** koffi runs C on a stack of its own. Python's limit on recursion counts on a main thread's 8 MB, or more. */
const STACK_BYTES = 16 * 2 ** 20;
const PIN = 1;

let loaded: typeof Koffi | undefined;

/** koffi is native code, so it is loaded only when a toolkit is. */
export function loadKoffi(): typeof Koffi {
  if (loaded) return loaded;
  loaded = require('koffi') as typeof Koffi;
  try {
    loaded.config({ sync_stack_size: STACK_BYTES });
  } catch {
    // The program has used koffi already, which fixes its settings.
  }
  return loaded;
}

/** Makes a function callable from C. It must not throw. */
export function toCallback(fn: (...args: never) => unknown, result: string, parameters: string[]): Pointer {
  const koffi = loadKoffi();
  return koffi.register(fn, koffi.pointer(koffi.proto(result, parameters)));
}

/** koffi unloads its libraries as Node exits. On Windows a thread of theirs, such as Tcl's clock, may then wake and crash. */
export function keepLoaded(file: string): void {
  if (process.platform !== 'win32') return;
  const pin = loadKoffi().load('kernel32.dll').func('int __stdcall GetModuleHandleExW(uint, str16, void *)');
  pin(PIN, file, Buffer.alloc(8));
}

/** Calls a C function by its prototype, as in `call('int abs(int)', -1)`. */
export type CallC = <T = number>(prototype: string, ...args: unknown[]) => T;

/** The functions of a library, and of those that it depends on. It is loaded by the first call. */
export function functionsOf(file: string | null): CallC {
  const functions = new Map<string, (...args: unknown[]) => unknown>();
  let library: Koffi.LibraryHandle | undefined;
  return <T>(prototype: string, ...args: unknown[]): T =>
    getOrAdd(functions, prototype, () => (library ??= loadKoffi().load(file)).func(prototype))(...args) as T;
}
