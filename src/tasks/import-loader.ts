/** It is alone in its file, so that the build can keep `import()` out of the large chunks: see scripts/build.js. */
export function importLoader(): Promise<typeof import('./loader/load-export.js')> {
  return import('./loader/load-export.js');
}
