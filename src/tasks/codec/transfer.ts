import { types } from 'node:util';
import threads from 'node:worker_threads';
import type { Check } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import { CloneError } from '../common/errors.js';

/** Memory that can be moved to or from a worker: an `ArrayBuffer`, or a `Buffer` or typed array over one. */
export type Transferable = ArrayBuffer | ArrayBufferView;

export const checkTransferable: Check = (value, label) => {
  if (
    Array.isArray(value) &&
    value.every((item) => types.isArrayBuffer(ArrayBuffer.isView(item) ? item.buffer : item))
  )
    return;
  throw new InvalidArgumentError(
    `${label} must be an array of ArrayBuffers, Buffers or typed arrays, but it is ${show(value)}.`,
  );
};

/** Node 20 lacks this function. There, `postMessage` copies such a block without being told to. */
const { isMarkedAsUntransferable } = threads as { isMarkedAsUntransferable?(block: object): boolean };

/**
 * The blocks that can be moved for this list. A view of a part of a block is left out, and so is the pool that small
 * Buffers share, because moving either would empty other views. Those are copied.
 */
export function blocksOf(list: readonly Transferable[] = []): ArrayBuffer[] {
  const whole = list.filter(
    (item) => !ArrayBuffer.isView(item) || item.byteLength === item.buffer.byteLength,
  );
  const blocks = new Set(
    whole.map((item) => (ArrayBuffer.isView(item) ? (item.buffer as ArrayBuffer) : item)),
  );
  return [...blocks].filter((block) => !isMarkedAsUntransferable?.(block));
}

/** Throws if a block has been moved already. Node would send it as empty, and the task would compute on nothing. */
export function refuseMoved(blocks: ArrayBuffer[]): void {
  if (!blocks.some(isMoved)) return;
  throw new CloneError(
    'A buffer in "transfer" has been moved already. A task that moves its buffers can run only once.',
  );
}

export function isMoved(block: ArrayBuffer): boolean {
  try {
    // Node 20 has no `detached`, but slicing a detached block throws.
    if (block.byteLength === 0) block.slice(0, 0);
    return false;
  } catch {
    return true;
  }
}

/** Detaches the blocks, and returns new ones with their memory, which the program cannot change or detach. */
export function takeOver(blocks: ArrayBuffer[]): ArrayBuffer[] {
  return structuredClone(blocks, { transfer: blocks });
}
