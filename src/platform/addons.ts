type Listener = (path: string) => void;

/**
 * Calls these with the path of each addon that this thread loads. `before` refuses one by throwing.
 * `process.dlopen` is public, but Node does not promise that `require` goes through that property.
 */
export function watchAddons({ before, after }: { before?: Listener; after?: Listener }): void {
  const { dlopen } = process;
  process.dlopen = (...args) => {
    before?.(args[1]);
    dlopen.apply(process, args);
    after?.(args[1]);
  };
}
