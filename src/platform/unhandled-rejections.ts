// Takes chosen rejections away before Node treats them as unhandled. Node has no public way to do that.

/** Says whether it has taken care of this rejection. */
export type RejectionFilter = (reason: unknown) => boolean;

/**
 * Wraps `process.emit`, through which Node announces an unhandled rejection, so that no listener sees those which the
 * filter takes. Gives the function that undoes this. If another wrapper has been put on top by then, this one has to
 * stay beneath it, and only passes calls on.
 */
export function filterInEmit(filter: RejectionFilter): () => void {
  const emit = process.emit as (...args: unknown[]) => boolean;
  const wasOwn = Object.hasOwn(process, 'emit');
  let isActive = true;
  function wrapper(this: unknown, ...args: unknown[]): boolean {
    if (isActive && args[0] === 'unhandledRejection' && filter(args[1])) return true;
    return emit.apply(this, args);
  }
  Reflect.set(process, 'emit', wrapper);
  return () => {
    isActive = false;
    if (process.emit !== (wrapper as unknown)) return;
    if (wasOwn) Reflect.set(process, 'emit', emit);
    else Reflect.deleteProperty(process, 'emit');
  };
}

/**
 * Does the same with a listener, which changes nothing of Node's, but cannot hide a rejection from other listeners.
 * Any listener makes Node think that all rejections are handled, so this one gives the others back to Node.
 */
export function filterInListener(filter: RejectionFilter): () => void {
  const stop = (): void => void process.off('unhandledRejection', listener);
  function listener(reason: unknown): void {
    if (filter(reason) || process.listenerCount('unhandledRejection') > 1) return;
    stop();
    void Promise.reject(reason);
  }
  process.prependListener('unhandledRejection', listener);
  return stop;
}
