/** The library's modules that the debugging tools import, by their paths. scripts/build.js fills this in. */
export const sharedModules: object = {};
