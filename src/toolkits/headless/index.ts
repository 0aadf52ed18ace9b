export { HeadlessEngine, type HeadlessEngineOptions } from './headless-engine.js';
export type { HeldTask } from '../../tasks/executors/held-tasks.js';
export type { HeadlessPointer } from './pointer.js';
export type { HeadlessWidget } from './widget.js';
