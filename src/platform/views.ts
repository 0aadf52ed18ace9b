import { PlatformError } from './errors.js';

let isFormatChecked = false;

/**
 * Whether a typed array or `DataView` grows with its resizable buffer. The language cannot tell without resizing the
 * buffer, so this reads a flag in the output of V8's serializer. Throws `PlatformError` if that format has changed.
 */
export function tracksLength(view: ArrayBufferView): boolean {
  const buffer = view.buffer as { resizable?: boolean; growable?: boolean };
  if (!buffer.resizable && !buffer.growable) return false;
  if (!isFormatChecked) checkFormat();
  return hasTrackingFlag(view);
}

/** The serializer writes a view's flags last, and the lowest bit is the one for tracking. */
function hasTrackingFlag(view: ArrayBufferView): boolean {
  const serializer = new (process.getBuiltinModule('node:v8').Serializer)();
  // Declaring the buffer as transferred keeps the serializer from copying it. It does not detach it.
  serializer.transferArrayBuffer(0, view.buffer as ArrayBuffer);
  serializer.writeValue(view);
  return (serializer.releaseBuffer().at(-1)! & 1) === 1;
}

function checkFormat(): void {
  const buffer = Reflect.construct(ArrayBuffer, [1, { maxByteLength: 2 }]) as ArrayBuffer;
  if (!hasTrackingFlag(new Uint8Array(buffer)) || hasTrackingFlag(new Uint8Array(buffer, 0, 1)))
    throw new PlatformError('v8.Serializer no longer shows whether a view grows with its resizable buffer');
  isFormatChecked = true;
}
