// A program's own widget calls give the toolkit work that no descriptor announces, and they can come from any timer or
// promise. So the toolkit has to be asked for its work at the last moment before Node's loop waits.
import { createPrepareHook, type PrepareHook } from '../../platform/libuv.js';
import { loadKoffi, toCallback } from './ffi.js';

const listeners = new Set<() => void>();
let hook: PrepareHook | undefined;

function createHook(): PrepareHook {
  const koffi = loadKoffi();
  const node = koffi.load(null);
  return createPrepareHook(
    { find: (prototype) => node.func(prototype), allocate: (bytes) => koffi.alloc('uint8_t', bytes) },
    toCallback(() => listeners.forEach((listener) => listener()), 'void', ['void *']),
  );
}

/** Calls `listener` each time that Node's loop is about to wait. It must not throw, and should only set timers. */
export function beforeSleep(listener: () => void): () => void {
  hook ??= createHook();
  hook.start();
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) hook!.stop();
  };
}
