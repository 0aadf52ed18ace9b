import { hasTime } from '../../time/slices.js';
import { cloneError } from '../codec/clone-error.js';
import type { Encoder, EncodingOptions } from '../codec/encoder.js';
import { blocksOf, refuseMoved } from '../codec/transfer.js';
import type { WorkerInfo } from '../common/channels.js';
import { fillSlots } from '../context/remote.js';
import type { CallList } from '../executors/executor.js';
import type { RunOptions } from '../executors/task-run.js';
import type { FunctionReference } from '../functions/reference.js';
import { CallFlag, FLAG_ROOM, Request } from '../protocol/messages.js';
import { estimate } from './durations.js';
import type { Holder, TaskQueue, TaskRange } from './task-queue.js';
import type { WorkerLink } from './worker-link.js';

/** A batch is filled with about this much work. */
const BATCH_MS = 4;
/** The monitor could be too late to start a time limit below this, so such a call reports its own start. */
const MIN_MONITORED_MS = 100;
const LISTS = { thread: { to: 'thread', isList: true }, process: { to: 'process', isList: true } } as const;

/** The worker that a batch is for. */
export interface Addressee extends Holder {
  readonly link: WorkerLink;
  readonly info: WorkerInfo;
  /** The number that the next call gets. */
  readonly nextCall: number;
  /** Returns the number by which the worker knows the function, after sending it the function if need be. */
  define(reference: FunctionReference): number;
  /** Records that these calls have been written for the worker, and gives them their numbers. */
  hold(range: TaskRange): void;
}

/**
 * Sends up to `most` tasks from the front of a queue, and says how many. One that cannot be sent fails. Tasks whose
 * priority is below `rival`, that of another queue, do not ride along with the first.
 */
export function sendBatch(queue: TaskQueue, most: number, rival: number, worker: Addressee): number {
  const { sender } = worker.link;
  let [sent, failed, cost] = [0, 0, 0];
  while (sent + failed < most && cost < BATCH_MS) {
    const range = queue.first;
    if (!range?.reference) break;
    const each = estimate(range);
    const wanted = Math.min(range.size, most - sent, Math.floor((BATCH_MS - cost) / each));
    if (sent > 0 && (wanted === 0 || range.priority < rival)) break;
    const id = worker.define(range.reference);
    const { count, large, error } = writeCalls(range, wanted || 1, id, worker);
    if (count > 0) worker.hold(queue.take(range, count));
    sent += count;
    // `each` may be Infinity, and 0 times that is NaN.
    cost += count > 0 ? count * each : 0;
    if (large) {
      sendLarge(queue.take(range, 1), large, worker);
      return sent + 1;
    }
    if (error) {
      queue.reject(queue.take(range, 1), () => error);
      failed++;
    }
    if (!sender.writer.full) continue;
    sender.flush();
    if (!hasTime()) break;
  }
  sender.flush();
  return sent;
}

interface LargeCall {
  readonly detail: number;
  readonly encoder: Encoder;
}

/** How many calls have been written, and what is the matter with the next, if anything. */
interface Written {
  readonly count: number;
  readonly large?: LargeCall;
  readonly error?: Error;
}

function writeCalls(
  range: TaskRange,
  most: number,
  id: number,
  { link: { sender, to }, nextCall }: Addressee,
): Written {
  const { submission, from } = range;
  const { list } = submission;
  const { writer } = sender;
  const { calls, work } = list;
  const end = submission.endOfWanted(from, from + most);
  let index = from;
  try {
    let encoding: EncodingOptions = LISTS[to];
    if (work?.options?.transfer) {
      encoding = { ...encoding, transfer: blocksOf(work.options.transfer) };
      // Another task may have moved the buffers while this one waited.
      refuseMoved(encoding.transfer!);
    }
    // A getter among the arguments may cancel the submission, so that is checked for each call.
    for (let options, flags = -1; index < end && !writer.full && !submission.cancelled; index++) {
      const call = calls[index]!;
      if (flags < 0 || call.options !== options) {
        options = call.options;
        flags = flagsOf(options, list);
      }
      let args = call.peekArgs();
      if (flags & CallFlag.Proxies)
        args = [...fillSlots(args, work!.run!.slots, () => undefined), work!.run!.slots];
      const detail = id * FLAG_ROOM + flags;
      const encoder = writer.add(Request.Call, nextCall + index - from, detail, args, encoding);
      if (encoder) return { count: index - from, large: { detail, encoder } };
    }
    return { count: index - from };
  } catch (thrown) {
    return { count: index - from, error: cloneError(range.reference!.label, 'arguments', undefined, thrown) };
  }
}

function flagsOf(options: RunOptions | undefined, list: CallList): number {
  const run = list.work?.run;
  const timeout = options?.timeout;
  let flags = options?.onProgress ? CallFlag.Progress : 0;
  if (timeout !== undefined)
    flags |= timeout < MIN_MONITORED_MS || !list.onRealTime ? CallFlag.Announced : CallFlag.Timed;
  if (list.work?.publisher) flags |= CallFlag.Announced;
  if (run?.streams) flags |= CallFlag.Stream;
  return run?.slots.length ? flags | CallFlag.Proxies : flags;
}

/** Sends one call whose arguments go in slices. The time that those take does not count against its limit. */
function sendLarge(range: TaskRange, { detail, encoder }: LargeCall, worker: Addressee): void {
  const { submission, from, reference } = range;
  range.upload = {};
  worker.hold(range);
  submission.resetTimeLimits(range);
  worker.link.sender.upload([Request.Call, range.call, detail], encoder, {
    subject: `An argument of the task ${reference!.label}`,
    isWanted: () => range.size > 0 && submission.isWanted(from) && worker.link.usable,
    onEnd(sent, failure) {
      if (sent) return worker.startTimeLimit(range);
      if (failure) range.upload!.error = cloneError(reference!.label, 'arguments', undefined, failure.thrown);
      // The worker answers that it has skipped the call, which keeps the answers in order.
      worker.link.sender.send(Request.Call, range.call, CallFlag.Abandoned, []);
    },
  });
}
