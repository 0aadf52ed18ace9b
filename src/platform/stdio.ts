// Node has no public way to change where `process.stdout` sends its data. Replacing `write` would miss the code that
// has bound it already, and would have to copy its handling of arguments. So this replaces the methods underneath.
import type { Writable } from 'node:stream';
import { warnOfChange } from './changed.js';

/**
 * Hands all that is written to a standard stream to `write`, inside the call that writes it. Text in UTF-8 comes as a
 * string, and the rest as bytes. `write` returns the error if it has failed.
 */
export function divertWrites(stream: Writable, write: (data: string | Uint8Array) => Error | void): void {
  if (typeof stream._write !== 'function')
    return warnOfChange(
      'the _write method of process.stdout',
      'A task that is killed may lose its last output.',
    );
  stream._writev = undefined;
  stream._write = (chunk: string | Uint8Array, encoding, done) => {
    const needsEncoding = typeof chunk === 'string' && !/^utf-?8$/.test(encoding);
    done(write(needsEncoding ? Buffer.from(chunk, encoding) : chunk) ?? undefined);
  };
}
