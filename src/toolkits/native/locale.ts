import { loadKoffi } from './ffi.js';

const LC_NUMERIC = process.platform === 'linux' ? 1 : 4;
/** Node on Windows has a C library to itself, and DLLs share this one. */
const C_LIBRARY = process.platform === 'win32' ? 'ucrtbase.dll' : null;
const started = new Set<string>();

/**
 * Call it once a toolkit has started. That sets the whole process's locale, and with a decimal comma, C code in any
 * thread would read "1.5" as 1. This undoes that part, once, so that a program can still choose otherwise.
 */
export function restoreDecimalPoint(toolkit: string): void {
  if (started.has(toolkit)) return;
  started.add(toolkit);
  loadKoffi().load(C_LIBRARY).func('void *setlocale(int, const char *)')(LC_NUMERIC, 'C');
}
