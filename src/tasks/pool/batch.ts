import { performance } from 'node:perf_hooks';
import { MAX_RECORD, RecordWriter } from '../clone/compact.js';
import { cloneError } from '../wire/codec/clone-error.js';
import { pack } from '../clone/pack.js';
import { blocksOf, refuseMoved } from '../wire/codec/transfer.js';
import type { Series } from '../executors/executor.js';
import type { FunctionReference } from '../functions/reference.js';
import { fillSlots } from '../context/remote.js';
import { costOf } from './durations.js';
import type { Lane } from './task-queue.js';
import type { Request } from '../wire/messages.js';
import type { Span } from './submission.js';
import type { Link } from '../wire/transport.js';

/** A batch is filled with about this much work. */
const BATCH_MS = 4;
/** It ends sooner once its large arguments have taken the GUI thread this long to send. */
const SENDING_MS = 1;

/** The worker that a batch is for. */
export interface Addressee {
  readonly link: Link;
  /** The number that the next call gets. */
  readonly nextCall: number;
  /** Sends what holds no value of the program's, and so cannot fail for one task's sake. */
  send(request: Request): void;
  /** The number by which it knows the function, if it does. */
  idOf(reference: FunctionReference): number | undefined;
  /** Sends it the function, and gives the number. */
  define(reference: FunctionReference): number;
  /** These calls are next in what it is sent. */
  hold(span: Span): void;
  /** The next number is not used again, so that no answer to a failed send can be taken for another call's. */
  skipCall(): void;
}

/** A getter among the arguments can start a task in another pool, so a writer that is in use is not here. */
let spareWriter: RecordWriter | undefined;

/** How long each task of a span is expected to take. One that talks may be killed or take any time. */
export function estimate({ order, reference }: Span): number {
  return order.series.talk || !reference ? Infinity : costOf(reference);
}

/** Sends up to `most` tasks from the front of a lane, and says how many. One that cannot be sent fails. */
export function sendBatch(lane: Lane, most: number, to: Addressee): number {
  const writer = spareWriter ?? new RecordWriter(Buffer.alloc(4 * MAX_RECORD));
  spareWriter = undefined;
  const flush = (): void => void (writer.length > 0 && to.send(writer.take()));
  const end = to.nextCall + most;
  let [sent, cost, sending] = [0, 0, 0];
  for (
    let span;
    to.nextCall < end && cost < BATCH_MS && sending < SENDING_MS && (span = lane.first)?.reference;
  ) {
    const each = estimate(span);
    const wanted = Math.min(span.size, end - to.nextCall, Math.floor((BATCH_MS - cost) / each));
    if (wanted === 0 && sent > 0) break;
    let id = to.idOf(span.reference);
    if (id === undefined || writer.full) flush();
    id ??= to.define(span.reference);
    const { series } = span.order;
    let count = series.talk
      ? 0
      : write(writer, to.nextCall, id, series, span.from, span.from + (wanted || 1));
    if (count === 0) {
      // A message of its own: in a shared one, two tasks given the same object would get one copy.
      flush();
      const began = performance.now();
      const error = sendAlone(span, to.nextCall, id, to.link);
      sending += performance.now() - began;
      if (error) {
        to.skipCall();
        lane.reject(lane.take(span, 1), () => error);
        continue;
      }
      count = 1;
    }
    to.hold(lane.take(span, count));
    sent += count;
    cost += count * each;
  }
  flush();
  spareWriter = writer;
  return sent;
}

/** Writes calls until one does not fit or is not plain, and says how many. */
function write(
  writer: RecordWriter,
  call: number,
  id: number,
  series: Series,
  from: number,
  to: number,
): number {
  const { length } = writer;
  if (length === 0) writer.add(0, call);
  let index = from;
  while (index < to && writer.add(id, series.argsAt(index), true)) index++;
  if (index === from) writer.length = length;
  return index - from;
}

function sendAlone(
  { order, reference, from }: Span,
  call: number,
  id: number,
  link: Link,
): Error | undefined {
  const { talk } = order.series;
  const given = order.series.argsAt(from);
  let args = given;
  const extras = talk && {
    timed: talk.timeLimit !== undefined,
    progress: Boolean(talk.options.onProgress),
    streams: talk.streams,
    slots: talk.slots,
  };
  try {
    if (talk) args = fillSlots(given, talk.slots, () => undefined);
    const transfer = blocksOf(talk?.options.transfer);
    refuseMoved(transfer); // by another task, while this one waited
    link.send(['call', call, id, pack(args, link.to), extras], transfer);
    return undefined;
  } catch (cause) {
    return cloneError(reference!.label, 'arguments', args, cause, link);
  }
}
