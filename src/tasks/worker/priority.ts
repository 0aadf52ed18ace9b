import { access, writeFileSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { isMainThread } from 'node:worker_threads';

/**
 * How much nicer a worker is than the program. With much more, other programs could keep a worker off the CPU while it
 * holds a lock that the GUI thread needs.
 */
const STEP = 4;
const LOWEST = 19;

/** Lets the GUI thread and the display server have a core at once, when every core runs a task. */
export function lowerPriority(): void {
  // Only Linux keeps a priority for each thread. Elsewhere this would lower the GUI's too.
  if (!isMainThread && process.platform !== 'linux') return;
  // The threads behind Node's async I/O inherit the priority of whoever first needs them, and they serve the GUI too.
  // So this starts them before the priority is lowered.
  if (!isMainThread) access('.', () => {});
  try {
    setPriority(Math.min(LOWEST, getPriority() + STEP));
    // Linux may share the CPU between sessions first, and a worker process is a session of its own.
    if (isMainThread && process.platform === 'linux')
      writeFileSync('/proc/self/autogroup', String(getPriority()));
  } catch {
    // A sandbox may forbid it, and tasks run all the same.
  }
}
