import { MAX_HELD, Request } from '../protocol/messages.js';
import { killIfStuck } from './kill-after.js';
import type { LoadedFunctions } from './loaded-functions.js';
import type { SentCalls } from './sent-calls.js';
import type { TaskRange } from './task-queue.js';
import type { WorkerLink } from './worker-link.js';

/** A worker, as far as cancelling its calls goes. */
export interface Cancellable {
  readonly dedicated: boolean;
  readonly sent: SentCalls;
  readonly link: WorkerLink;
  readonly functions: LoadedFunctions;
  takeBack(evenIfTried: boolean): boolean;
  kill(reason: () => Error): void;
}

/** Stops the calls of a range from beginning, tells the one that has begun, and sees to its `killAfter`. */
export function cancelCalls(
  worker: Cancellable,
  { call: first, size, from, submission, reference }: TaskRange,
): void {
  const { sent, dedicated } = worker;
  // A dedicated worker's call can run for so long that its cell in the shared state now belongs to a newer call.
  if (first + MAX_HELD > sent.last) worker.link.withState((state) => state.cancel([first, first + size]));
  // At most one call of the range can be running. The others are over, or will never begin.
  const reached = worker.link.reached(first);
  const call = Math.max(first, Math.min(reached, first + size - 1));
  if (reached >= first) worker.link.sender.send(Request.Cancel, call);
  const isPast = (): boolean => !dedicated && worker.link.reached(call) > call;
  killIfStuck(worker, {
    label: reference!.label,
    killAfter: submission.list.calls[from + call - first]?.options?.killAfter,
    isOver: () => !sent.find(call) || isPast(),
    isAtIt: () => {
      if (worker.link.reached(call) < call) return worker.functions.isLoadingFor(call);
      // Withdraw the worker's other calls first. Otherwise it could start one just before it is killed.
      if (!dedicated) worker.takeBack(true);
      return !isPast();
    },
    isNext: () => !dedicated && sent.first!.call === call && !isPast(),
  });
}
