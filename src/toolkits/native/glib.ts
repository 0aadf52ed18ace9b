import { warnOfChange } from '../../platform/changed.js';
import { PlatformError } from '../../platform/errors.js';
import { beforeSleep } from './before-sleep.js';
import { loadKoffi } from './ffi.js';
import type { LoopTimer, NativeTimers } from './loop-timer.js';
import { canSleep, Sleeper, type WakeConditions } from './sleeper.js';

const NOW: WakeConditions = { descriptors: new Map(), timeout: 0 };
const LIBRARY = 'libglib-2.0.so.0';

/** GTK gives its windows this name as their class, by which a desktop knows the program. */
export function setProgramName(name: string): void {
  loadKoffi().load(LIBRARY).func('void g_set_prgname(const char *)')(name);
}

/** `ask` says what GLib's default context would wait for, without running any of it. */
function createAsker(): { ask: () => WakeConditions; close(): void } {
  const glib = loadKoffi().load(LIBRARY);
  const context = glib.func('void *g_main_context_default()')() as unknown;
  const acquire = glib.func('int g_main_context_acquire(void *)');
  const prepare = glib.func('int g_main_context_prepare(void *, int *)');
  const query = glib.func('int g_main_context_query(void *, int, int *, void *, int)');
  const check = glib.func('int g_main_context_check(void *, int, void *, int)');
  const release = glib.func('void g_main_context_release(void *)');
  const [priority, timeout] = [new Int32Array(1), new Int32Array(1)];
  /** GPollFDs: a descriptor, then its events in the low half of the next word. */
  let fds = new Int32Array(32);
  // Another thread that adds a source wakes the context only if it has an owner, so this stays the owner while asleep.
  let isOwner = false;

  const ask = (): WakeConditions => {
    if (!(isOwner ||= acquire(context) !== 0)) return NOW;
    prepare(context, priority);
    let count: number;
    while ((count = query(context, priority[0], timeout, fds, fds.length / 2) as number) > fds.length / 2) {
      fds = new Int32Array(count * 2);
    }
    const descriptors = new Map<number, number>();
    for (let i = 0; i < count * 2; i += 2)
      descriptors.set(fds[i]!, (descriptors.get(fds[i]!) ?? 0) | (fds[i + 1]! & 0xffff));
    // A source may hold something from its prepare until its check.
    const ready = check(context, priority[0], fds, count) as number;
    return { descriptors, timeout: ready ? 0 : timeout[0]! < 0 ? Infinity : timeout[0]! };
  };
  return { ask, close: () => void (isOwner && release(context)) };
}

/**
 * Calls `wake` whenever GLib's default context has work, as it does for GTK, Qt and wx on Linux. `inspect` runs
 * before each look. Gives the function that stops it, or nothing if the engine has to poll.
 */
export function wakeOnGlib(
  timer: LoopTimer,
  wake: () => void,
  inspect?: () => void,
): (() => void) | undefined {
  if (!canSleep) return undefined;
  try {
    const asker = createAsker();
    const sleeper = new Sleeper(wake);
    let stopped = false;
    const unhook = beforeSleep(() => {
      inspect?.();
      if (!stopped) sleeper.waitFor(timer.hiddenFrom(asker.ask));
    });
    return () => {
      if (stopped) return;
      stopped = true;
      unhook();
      sleeper.close();
      asker.close();
    };
  } catch (error) {
    if (error instanceof PlatformError)
      warnOfChange(
        "libuv's uv_prepare functions",
        'The toolkit is polled, which uses the CPU while the window is idle.',
      );
    return undefined;
  }
}

export function glibTimers(): NativeTimers {
  const glib = loadKoffi().load(LIBRARY);
  return {
    set: glib.func('uint g_timeout_add(uint, void *, void *)'),
    cancel: glib.func('int g_source_remove(uint)'),
  };
}
