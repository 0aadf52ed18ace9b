export { type ConformanceCheck, ConformanceError, conformanceChecks } from './conformance.js';
export type { Harness, TestBoard, TestWindow } from './harness.js';
