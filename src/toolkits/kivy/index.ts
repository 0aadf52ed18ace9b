export type { PythonToolkitOptions } from '../python/engine.js';
export { PythonError } from '../python/errors.js';
export { kw, type PythonObject } from '../python/object.js';
export type { Python } from '../python/python.js';
export { createTextureFromText, type Transform, transform } from './graphics.js';
export { KivyEngine } from './kivy-engine.js';
