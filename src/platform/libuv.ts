// libuv has a hook for the moment before its loop waits. Node does not expose the hook, but its executable exports
// libuv's functions, so they can be called as C.
import { PlatformError } from './errors.js';

/** The way to call C. The caller brings it, so that this layer loads no addon. */
export interface NativeCalls {
  /** Finds a function of Node's executable by its C prototype. Throws if there is none. */
  find(prototype: string): (...args: unknown[]) => unknown;
  /** Gives the address of this many new bytes, which are never freed. */
  allocate(bytes: number): unknown;
}

export interface PrepareHook {
  start(): void;
  stop(): void;
}

const UV_PREPARE = 9;

/**
 * Makes a hook that calls a C function each time that the main thread's loop is about to wait. It keeps no program
 * alive. Throws `PlatformError` if libuv is out of reach.
 */
export function createPrepareHook(native: NativeCalls, callback: unknown): PrepareHook {
  const find: NativeCalls['find'] = (prototype) => {
    try {
      return native.find(prototype);
    } catch (cause) {
      throw new PlatformError(`Node does not export libuv's ${prototype}`, { cause });
    }
  };
  if (find('const char *uv_handle_type_name(int)')(UV_PREPARE) !== 'prepare')
    throw new PlatformError('libuv has given UV_PREPARE another number');
  const start = find('int uv_prepare_start(void *, void *)');
  const stop = find('int uv_prepare_stop(void *)');
  const handle = native.allocate(Number(find('size_t uv_handle_size(int)')(UV_PREPARE)));
  find('int uv_prepare_init(void *, void *)')(find('void *uv_default_loop()')(), handle);
  find('void uv_unref(void *)')(handle);
  // Node turns its loop once more while it shuts down, when JavaScript can no longer run.
  process.on('exit', () => stop(handle));
  return { start: () => start(handle, callback), stop: () => stop(handle) };
}
