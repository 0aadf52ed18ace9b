import type { Bounds } from '../../engine/geometry.js';
import { type CallC, functionsOf } from '../native/ffi.js';

export const user32: CallC = functionsOf('user32.dll');

/** Where the inside of a window is on the screen. Nothing if the window has gone. */
export function screenBoundsOf(window: number): Bounds | undefined {
  const [sides, corner] = [new Int32Array(4), new Int32Array(2)];
  if (!user32('int __stdcall GetClientRect(intptr_t, void *)', window, sides)) return undefined;
  user32('int __stdcall ClientToScreen(intptr_t, void *)', window, corner);
  return { x: corner[0]!, y: corner[1]!, width: sides[2]!, height: sides[3]! };
}
