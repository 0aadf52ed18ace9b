import type { Socket } from 'node:net';
import { warnOfChange } from './changed.js';

/**
 * The file descriptor of a pipe to a child process, which Node keeps in the private `_handle`. There is none once the
 * pipe has closed, or on Windows.
 */
export function descriptorOf(pipe: Socket): number | undefined {
  if (pipe.destroyed) return undefined;
  const fd = (Reflect.get(pipe, '_handle') as { fd?: unknown } | null | undefined)?.fd;
  if (typeof fd === 'number') return fd >= 0 ? fd : undefined;
  warnOfChange(
    'the _handle.fd of a pipe',
    'The results of a ProcessTask will wait while a menu or dialog is open.',
  );
  return undefined;
}
