/**
 * Those of `flags` for which `new Worker()` has thrown this error. Node has no list of the flags that a thread
 * refuses, and names them only in the text of the message.
 */
export function flagsRefusedBy(error: unknown, flags: readonly string[]): string[] {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code !== 'ERR_WORKER_INVALID_EXEC_ARGV') return [];
  return flags.filter((flag) => `${message},`.includes(` ${flag},`));
}
