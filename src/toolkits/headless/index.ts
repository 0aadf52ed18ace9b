export { HeadlessEngine, type HeadlessEngineOptions } from './headless-engine.js';
