export {
  type ConformanceCheck,
  ConformanceError,
  conformanceChecks,
  type LeftOutCheck,
} from './conformance.js';
export type { Harness, TestBoard, TestLoop, TestWindow } from './harness.js';
export type { Keyboard, Mouse } from './driver/devices.js';
export { drive, type Driver } from './driver/driver.js';
export type { ClickOptions, Locator, WaitOptions } from './driver/locator.js';
export type { ScreenshotOptions } from './driver/screenshot.js';
export type { RoleOptions, TextOptions } from './driver/selector.js';
export { virtualDisplay } from './virtual-display.js';
