import { expect, test } from 'vitest';
import { tracksLength } from '../../src/platform/views.js';

test.each([Uint8Array, Float64Array, DataView])(
  'the last byte from v8.Serializer says whether a $name grows with its buffer',
  (View) => {
    const buffer = new ArrayBuffer(16, { maxByteLength: 32 });
    const views = [
      new View(buffer),
      new View(buffer, 8),
      new View(buffer, 0, 2),
      new View(new ArrayBuffer(8)),
    ];
    expect(views.map(tracksLength)).toEqual([true, true, false, false]);
    expect(buffer.byteLength).toBe(16);
  },
);
