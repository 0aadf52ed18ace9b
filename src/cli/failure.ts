/** A reason why set-up cannot go on, with what to do about it. It is printed without a stack. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
  readonly code = 'ERR_SETUP';
}
