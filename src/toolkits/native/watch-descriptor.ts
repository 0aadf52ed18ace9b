import { clearImmediate, clearInterval, setImmediate, setInterval } from 'node:timers';
import { checkAmount, checkCallback } from '../../util/check.js';
import { type Handle, handle } from '../../util/handle.js';
import { canSleep, FALLBACK_MS, Sleeper } from './sleeper.js';

const POLLIN = 1;

/**
 * For an adapter: calls `listener` in each turn of Node's loop in which a file descriptor has something to read. It reads
 * nothing itself, and keeps no program alive. Outside Linux, it calls `listener` every few milliseconds instead.
 *
 * ```ts
 * const watch = watchDescriptor(connection.fd, () => this.wake());
 * ```
 */
export function watchDescriptor(fd: number, listener: () => void): Handle {
  checkAmount(fd, 'The descriptor of watchDescriptor()');
  checkCallback(listener, 'The listener of watchDescriptor()');
  if (!canSleep) {
    const timer = setInterval(listener, FALLBACK_MS).unref();
    return handle(() => clearInterval(timer));
  }
  let soon: NodeJS.Immediate | undefined;
  const wait = (): void => sleeper.waitFor({ descriptors: new Map([[fd, POLLIN]]), timeout: Infinity });
  const sleeper = new Sleeper(() => {
    soon ??= setImmediate(() => {
      soon = undefined;
      wait();
      listener();
    });
  });
  wait();
  return handle(() => {
    clearImmediate(soon);
    sleeper.close();
  });
}
