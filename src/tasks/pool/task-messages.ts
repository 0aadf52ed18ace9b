// What a call says while it runs.
import { cloneError } from '../codec/clone-error.js';
import { TIME_ORIGIN, type WorkerInfo } from '../common/channels.js';
import { AnswerFlag, ItemKind, Reply, Request } from '../protocol/messages.js';
import type { PacketReader } from '../protocol/packets.js';
import type { Call } from './task-queue.js';
import type { WorkerLink } from './worker-link.js';

/** Takes the next message, which is from this call, and acts on it or adds it to the call's deliveries. */
export function handleTaskMessage(
  reader: PacketReader,
  call: Call,
  link: WorkerLink,
  worker: WorkerInfo,
): void {
  const { type, id, detail } = reader;
  const value = reader.take();
  const { run } = call.work;
  const exchange = run?.exchange;
  const next = reader.id === id ? reader.type : undefined;
  const isOver = next === Reply.Result || next === Reply.Error;
  switch (type) {
    case Reply.Began:
      // A detail of 1 means that the worker has only begun to read large arguments, which is not timed.
      if (detail) return run?.timeLimit?.reset();
      run?.publisher?.start(worker, (value as number) - TIME_ORIGIN);
      return isOver ? undefined : run?.timeLimit?.enter('run');
    case Reply.Progress:
      // Only the latest of several progress values in a row is delivered.
      return next === Reply.Progress ? undefined : call.deliver(() => run?.progress(value, isOver));
    case Reply.Item:
      if (detail === ItemKind.Value) return call.deliver(() => exchange?.item(value));
      return call.deliver(() => exchange?.returned(detail === ItemKind.ResultError, value));
    case Reply.Keep:
      return call.deliver(() => exchange?.keep(detail));
    case Reply.Withdraw:
      return call.deliver(() => exchange?.withdraw(detail));
    case Reply.Ask:
      return call.deliver(() => serve(call, detail, value as unknown[], link));
  }
}

function serve({ work, label }: Call, id: number, request: unknown[], link: WorkerLink): void {
  const exchange = work.run!.exchange!;
  const [target, method] = request.splice(-2) as [number, string];
  exchange.ask(id, target, method, request, (failed, value, lent) => {
    const flags = (failed ? AnswerFlag.Failed : 0) | (lent ? AnswerFlag.Lent : 0);
    const fail = (thrown: unknown): void => {
      link.sender.send(Request.Answer, id, AnswerFlag.Failed, cloneError(label, 'answer', value, thrown));
      exchange.withdraw(id);
    };
    try {
      link.sender.send(Request.Answer, id, flags, value, {
        subject: `An answer to the task ${label}`,
        isWanted: () => link.usable,
        onEnd: (_, failure) => failure && fail(failure.thrown),
      });
    } catch (thrown) {
      fail(thrown);
    }
  });
}

/**
 * Records that a call's function has ended, after `duration` if that is known. Its requests are withdrawn once its
 * earlier messages have been delivered, and items that were on their way to it go back to their channels.
 */
export function endCall(call: Call, duration?: number): void {
  const { run } = call.work;
  run?.publisher?.stop(duration);
  if (run?.exchange) call.deliver(() => run.exchange!.withdrawAll());
}
