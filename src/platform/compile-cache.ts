// Node 22.10 and later can keep the code that V8 has compiled in a folder, so that a module loads sooner the next time.
// The functions are experimental in Node 22 and 24.
import Module from 'node:module';

const { enableCompileCache, flushCompileCache } = Module as {
  enableCompileCache?(): unknown;
  flushCompileCache?(): void;
};

/** Turns the cache on for this thread. Node's own variables choose its folder, or turn it off. */
export function useCompileCache(): void {
  // V8's coverage is not exact for code that comes from the cache.
  if (flushCompileCache && !process.env.NODE_V8_COVERAGE) enableCompileCache?.();
}

/** Writes what is new to the cache. Node would do so only at an orderly exit, which a worker seldom has. */
export function saveCompileCache(): void {
  flushCompileCache?.();
}
