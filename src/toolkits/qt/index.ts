export type { QtApplication, QtObject } from './nodegui.js';
export { QtEngine } from './qt-engine.js';
