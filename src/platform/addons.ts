/**
 * Calls `check` with the path of each addon that this thread is about to load. It refuses one by throwing.
 * `process.dlopen` is public, but Node does not promise that `require` goes through that property.
 */
export function checkAddonsWith(check: (path: string) => void): void {
  const { dlopen } = process;
  process.dlopen = (...args) => {
    check(args[1]);
    dlopen.apply(process, args);
  };
}
