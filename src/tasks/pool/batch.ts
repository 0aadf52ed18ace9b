import { hasTime } from '../../time/slices.js';
import { cloneError } from '../codec/clone-error.js';
import type { Encoder, EncodingOptions } from '../codec/encoder.js';
import { blocksOf, refuseMoved } from '../codec/transfer.js';
import { fillSlots } from '../context/remote.js';
import type { Work } from '../executors/executor.js';
import { CallFlag, FLAG_ROOM, Request } from '../protocol/messages.js';
import type { Call } from './task-queue.js';
import type { SentCalls } from './sent-calls.js';
import type { WorkerLink } from './worker-link.js';
import type { Callee } from './callee.js';
import type { QueueSet } from './queue-set.js';

/** A batch is filled with about this much work. */
const BATCH_MS = 4;
/** The monitor could be too late to start a time limit below this, so such a call reports its own start. */
const MIN_MONITORED_MS = 100;
const LISTS = { thread: { to: 'thread', isList: true }, process: { to: 'process', isList: true } } as const;

/** The worker that a batch is for. */
export interface Addressee {
  readonly link: WorkerLink;
  readonly sent: SentCalls;
  readonly functions: ReadonlyMap<Callee, number>;
  hold(call: Call): void;
  startTimeLimit(call: Call): void;
}

/**
 * Sends a call, and up to `most` in all from the front of its queue, and says how many. One that cannot be sent fails.
 * The batch ends before a call whose function the worker lacks, or which is less urgent than another queue's.
 */
export function sendBatch(first: Call, most: number, worker: Addressee, queues: QueueSet): number {
  const { queue } = first;
  const { sender } = worker.link;
  const rival = queues.rivalOf(queue)?.calls.highest ?? -Infinity;
  let [sent, cost] = [0, 0];
  for (let call: Call | undefined = first; call && most-- > 0; call = queue.calls.first) {
    const id = call.callee && worker.functions.get(call.callee);
    cost += call.estimate;
    if (id === undefined || (sent > 0 && (cost > BATCH_MS || call.priority < rival))) break;
    queues.remove(call, true);
    if (write(call, id, worker, queues)) sent++;
    if (call.upload) break;
    if (!sender.writer.full) continue;
    sender.flush();
    if (!hasTime()) break;
  }
  sender.flush();
  return sent;
}

/** Adds a call to the worker's next packet. If its arguments cannot cross, it fails the call, and gives false. */
function write(call: Call, id: number, worker: Addressee, queues: QueueSet): boolean {
  const { work } = call;
  const { sender, to } = worker.link;
  const flags = flagsOf(work);
  const detail = id * FLAG_ROOM + flags;
  let encoder: Encoder | undefined;
  try {
    let { args } = work;
    let encoding: EncodingOptions = LISTS[to];
    if (work.options?.transfer) {
      encoding = { ...encoding, transfer: blocksOf(work.options.transfer) };
      // Another task may have moved the buffers while this one waited.
      refuseMoved(encoding.transfer!);
    }
    if (flags & CallFlag.Proxies) {
      const { slots } = work.run!.exchange!;
      args = [...fillSlots(args, slots, () => undefined), slots];
    }
    encoder = sender.writer.add(Request.Call, worker.sent.last + 1, detail, args, encoding);
  } catch (thrown) {
    queues.fail(call, () => cloneError(call.label, 'arguments', undefined, thrown));
    return false;
  }
  if (encoder) call.upload = {};
  worker.hold(call);
  if (encoder) sendLarge(call, detail, encoder, worker);
  return true;
}

function flagsOf({ options, run }: Work): number {
  let flags = options?.onProgress ? CallFlag.Progress : 0;
  if (!run) return flags;
  const { timeLimit, publisher, exchange } = run;
  if (timeLimit)
    flags |=
      options!.timeout! < MIN_MONITORED_MS || !timeLimit.onRealTime ? CallFlag.Announced : CallFlag.Timed;
  if (publisher) flags |= CallFlag.Announced;
  if (exchange?.streams) flags |= CallFlag.Stream;
  return exchange?.slots.length ? flags | CallFlag.Proxies : flags;
}

/** Sends one call whose arguments go in slices. The time that those take does not count against its limit. */
function sendLarge(call: Call, detail: number, encoder: Encoder, worker: Addressee): void {
  const { link } = worker;
  const { number, upload } = call;
  call.work.run?.timeLimit?.reset();
  link.sender.upload([Request.Call, number, detail], encoder, {
    subject: `An argument of the task ${call.label}`,
    isWanted: () => worker.sent.at(number) === call && !call.isCancelled && link.usable,
    onEnd(sent, failure) {
      if (sent) return worker.startTimeLimit(call);
      if (failure) upload!.error = cloneError(call.label, 'arguments', undefined, failure.thrown);
      // The worker answers that it has skipped the call, which keeps the answers in order.
      link.sender.send(Request.Call, number, CallFlag.Abandoned, []);
    },
  });
}
