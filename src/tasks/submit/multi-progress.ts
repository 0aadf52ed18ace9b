/** How far a `MultiTask` has got. */
export interface MultiProgress {
  /** How many tasks have given a result. */
  readonly done: number;
  /** How many have thrown. */
  readonly failed: number;
  /** For tasks that come from a generator, `undefined` until it has ended. */
  readonly total: number | undefined;
}
