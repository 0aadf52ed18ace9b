// A test runner's fake timers replace the global ones. The library's own timers come from node:timers, which they do not
// reach. But a test may move a sleep on with them, so the timers in this file follow both kinds.
import { clearTimeout, setInterval, setTimeout } from 'node:timers';

/** The longest delay of a Node timer. Node fires a timer with a longer delay at once. */
export const MAX_TIMEOUT = 2 ** 31 - 1;

/** Calls `callback` after `ms`, of real or of faked time, and gives the function that stops the timer. */
export function startTimer(
  callback: () => void,
  ms: number,
  { repeats = false, keepsAlive = true }: { repeats?: boolean; keepsAlive?: boolean } = {},
): () => void {
  const delay = Math.min(ms, MAX_TIMEOUT);
  const [set, setGlobal, clearGlobal] = repeats
    ? [setInterval, globalThis.setInterval, globalThis.clearInterval]
    : [setTimeout, globalThis.setTimeout, globalThis.clearTimeout];
  const timer = set(callback, delay);
  if (!keepsAlive) timer.unref();
  if (setGlobal === set) return () => clearTimeout(timer);
  // Jest's sandbox has functions of its own that are not fakes, so this timer may be a real one too.
  const other = setGlobal(callback, delay) as Partial<NodeJS.Timeout>;
  other.unref?.();
  return () => {
    clearTimeout(timer);
    // Once the fakes have been reset, their clearTimeout() may take this timer for another.
    if (setGlobal === (repeats ? globalThis.setInterval : globalThis.setTimeout))
      clearGlobal(other as NodeJS.Timeout);
  };
}
