export * from '../python/index.js';
export { createTextureFromText, type Transform, transform } from './graphics.js';
export { KivyEngine } from './kivy-engine.js';
