/** A reason why set-up cannot go on, with what to do about it. It is printed without a stack. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
  readonly code = 'ERR_SETUP';
}

/** A refusal from the file system, such as a cache that cannot be written, explains itself too. */
export function explainsItself(error: unknown): error is Error {
  return error instanceof SetupError || Boolean((error as NodeJS.ErrnoException).syscall);
}
