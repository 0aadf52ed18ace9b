/** It is alone in its file, so that the build can keep `import()` out of the large chunks: see scripts/build.js. */
export function importModule(url: string): Promise<unknown> {
  return import(url);
}
