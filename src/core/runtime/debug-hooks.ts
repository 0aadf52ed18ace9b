// What the debug mode needs to know beyond the public channels. While that is off, each hook costs one comparison.

/** The fibers are typed as objects, since every other file of the core builds on this one. */
export interface DebugHooks {
  made(operation: object): void;
  /** It has been run, or given to something that runs operations. */
  used(operation: unknown): void;
  /** It is being run by `yield*`, which is on the stack unless the library stands in for a plain `yield`. */
  delegated(operation: object): void;
  /** It has come out of a generator of the running fiber. */
  yielded(operation: unknown): void;
  /** The running fiber begins to wait for this action. */
  waiting(action: object): void;
  cancelled(fiber: object): void;
  /** The file, line and column at which this job waits, for the job tree. */
  placeOfWait(job: object): string | undefined;
}

export let debugHooks: DebugHooks | undefined;

export function setDebugHooks(hooks: DebugHooks): void {
  debugHooks = hooks;
}
