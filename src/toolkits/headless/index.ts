export { HeadlessEngine, type HeadlessEngineOptions } from './headless-engine.js';
export type { HeadlessPointer } from './pointer.js';
export type { HeadlessWidget } from './widget.js';
