export * from '../python/index.js';
export { WxEngine } from './wx-engine.js';
