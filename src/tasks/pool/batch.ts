import { cloneError } from '../clone/explain.js';
import { pack } from '../clone/pack.js';
import { blocksOf } from '../clone/transfer.js';
import type { FunctionReference } from '../functions/reference.js';
import { fillSlots } from '../talk/remote.js';
import { costOf } from './costs.js';
import type { Entry, Lane } from './lane.js';
import type { Call } from './protocol.js';
import type { Link } from './transport.js';

/** A batch is filled with about this much work, the time to send it included. */
const BATCH_MS = 4;
const SHORT_STRING = 4096;

export interface Batch {
  readonly sent: Entry[];
  /** Tasks whose arguments could not be sent. */
  readonly refused: [Entry, Error][];
}

/** Sends up to `most` tasks from the front of a lane. `idOf` gives a function's number, sending it if need be. */
export function sendBatch(
  lane: Lane,
  most: number,
  link: Link,
  idOf: (reference: FunctionReference, flush: () => void) => number,
): Batch {
  const batch: Batch = { sent: [], refused: [] };
  let calls: Call[] = [];
  const flush = (): void => {
    if (calls.length > 0) link.send(['calls', calls]);
    calls = [];
  };
  for (let cost = 0, entry; cost < BATCH_MS && batch.sent.length < most && (entry = lane.first)?.reference;) {
    const { reference, work } = entry;
    // One that talks may be killed or take any time, so it goes alone.
    cost += work.talk ? Infinity : costOf(reference);
    if (cost >= BATCH_MS && batch.sent.length > 0) break;
    lane.remove(entry, 'sent');
    const id = idOf(reference, flush);
    if (!work.talk && work.args.every(isSmall)) calls.push([id, [work.args]]);
    else {
      // A message of its own: in a shared one, two tasks given the same object would get one copy.
      flush();
      const began = performance.now();
      const error = sendAlone(entry, id, link);
      cost += performance.now() - began;
      if (error) {
        batch.refused.push([entry, error]);
        continue;
      }
    }
    batch.sent.push(entry);
  }
  flush();
  return batch;
}

function sendAlone(
  { work: { args: given, talk }, reference }: Entry,
  id: number,
  link: Link,
): Error | undefined {
  const args = talk ? fillSlots(given, talk.slots, () => undefined) : given;
  const extras = talk && {
    progress: Boolean(talk.options.onProgress),
    streams: talk.streams,
    slots: talk.slots,
  };
  const transfer = blocksOf(talk?.options.transfer);
  try {
    link.send(['calls', [[id, pack(args), extras]]], transfer);
    return undefined;
  } catch (cause) {
    return cloneError(reference!.label, 'arguments', args, cause, link.canSend);
  }
}

function isSmall(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= SHORT_STRING;
  return value === null || !['object', 'function', 'symbol'].includes(typeof value);
}
