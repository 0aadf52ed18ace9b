const specimens: object[] = [];

/**
 * Keeps these objects for good. V8 forgets the layout of a class that has no instance at a full collection, and drops
 * the code that it has optimized for it, so each burst of tasks would begin slowly.
 */
export function keepLayout(...objects: object[]): void {
  specimens.push(...objects);
}
