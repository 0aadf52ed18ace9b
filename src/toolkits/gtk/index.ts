export type { GtkApplication, GtkObject } from './gi.js';
export { GtkEngine, type GtkEngineOptions } from './gtk-engine.js';
