// A program's own widget calls give the toolkit work that no descriptor announces, and they can come from any
// timer or promise. libuv has a hook for the moment before it sleeps. Node does not expose it, but exports libuv.
import { loadKoffi, type Pointer, toCallback } from './ffi.js';

const UV_PREPARE = 9;
const listeners = new Set<() => void>();
let hook: { start(): void; stop(): void } | undefined;

function createHook(): NonNullable<typeof hook> {
  const koffi = loadKoffi();
  const node = koffi.load(null);
  const handle = koffi.alloc(
    'uint8_t',
    Number(node.func('size_t uv_handle_size(int)')(UV_PREPARE)),
  ) as Pointer;
  node.func('int uv_prepare_init(void *, void *)')(node.func('void *uv_default_loop()')(), handle);
  node.func('void uv_unref(void *)')(handle);
  const callback = toCallback(() => listeners.forEach((listener) => listener()), 'void', ['void *']);
  const start = node.func('int uv_prepare_start(void *, void *)');
  const stop = node.func('int uv_prepare_stop(void *)');
  // Node turns its loop once more while it shuts down, when JavaScript can no longer run.
  process.on('exit', () => stop(handle));
  return { start: () => start(handle, callback), stop: () => stop(handle) };
}

/** Calls `listener` each time that Node's loop is about to wait. It must not throw, and should only set timers. */
export function beforeSleep(listener: () => void): () => void {
  (hook ??= createHook()).start();
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) hook!.stop();
  };
}
