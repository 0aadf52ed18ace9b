export { type ConformanceCheck, ConformanceError, conformanceChecks } from './conformance.js';
export type { Harness, TestWindow } from './harness.js';
