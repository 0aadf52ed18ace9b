const callbacks = new Set<() => void>();

function runAll(): void {
  for (const callback of callbacks) callback();
}

/** Calls `callback` if the program exits. Returns the undo. All share one listener, since Node warns of many. */
export function atExit(callback: () => void): () => void {
  if (callbacks.size === 0) process.on('exit', runAll);
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) process.off('exit', runAll);
  };
}
