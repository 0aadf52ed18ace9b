// A failed job may still be awaited by the code that started it, so its report waits as long as Node waits
// before it calls a rejection unhandled: until the microtasks have run out.
const pending = new Set<() => void>();

/** Calls `report` shortly, unless the returned function is called first. */
export function reportSoon(report: () => void): () => void {
  if (pending.size === 0) {
    queueMicrotask(() => process.nextTick(flushReports));
    process.off('exit', flushReports).once('exit', flushReports);
  }
  pending.add(report);
  return () => pending.delete(report);
}

function flushReports(): void {
  process.off('exit', flushReports);
  for (const report of pending) {
    pending.delete(report);
    report();
  }
}
