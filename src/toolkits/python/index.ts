// What both entry points offer.
export type { PythonToolkitOptions } from './engine.js';
export { PythonError } from './errors.js';
export { kw, type PythonObject } from './object.js';
export type { Python } from './python.js';
