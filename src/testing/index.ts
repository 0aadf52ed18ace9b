export { type ConformanceCheck, ConformanceError, conformanceChecks } from './conformance.js';
export type { Harness, TestBoard, TestLoop, TestWindow } from './harness.js';
