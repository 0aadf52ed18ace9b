// What a call says while it runs, and when it ends.
import { cloneError } from '../codec/clone-error.js';
import { TIME_ORIGIN } from '../common/channels.js';
import type { TaskRun } from '../executors/task-run.js';
import { AnswerFlag, ItemKind, Reply, Request } from '../protocol/messages.js';
import type { PacketReader } from '../protocol/packets.js';
import type { Addressee } from './batch.js';
import { recordDuration } from './durations.js';
import type { SentCalls } from './sent-calls.js';
import type { TaskRange } from './task-queue.js';

/** Takes the outcomes of the first calls of `range`, up to `limit`. Gives a task that was skipped, and is still to run. */
export function handleOutcomes(
  reader: PacketReader,
  limit: number,
  range: TaskRange,
  sent: SentCalls,
): TaskRange | void {
  const { type } = reader;
  const { submission, from } = range;
  // Results that follow each other are delivered together.
  const { values, detailSum: microseconds } = reader.takeSeries(
    type === Reply.Result ? range.size : 1,
    limit,
  );
  if (type !== Reply.Skipped) recordDuration(range.reference!, microseconds / 1000, values.length);
  if (sent.answer(range, values.length) === 0) return;
  submission.list.work?.publisher?.stop(microseconds / 1000);
  endRequests(range);
  if (type === Reply.Result) return submission.queue.resolve(submission, from, values);
  const task = range.part(from, from + 1);
  const error = range.upload?.error;
  if (type === Reply.Error || error) submission.queue.reject(task, () => error ?? values[0]);
  else if (submission.isWanted(from)) return task;
}

/** Takes the next message, which is from the first call of `range`, and adds it to that task's deliveries. */
export function handleTaskMessage(reader: PacketReader, range: TaskRange, worker: Addressee): void {
  const { type, id, detail } = reader;
  const value = reader.take();
  const { submission, from } = range;
  const run = submission.list.work?.run;
  const next = reader.id === id ? reader.type : undefined;
  if (type === Reply.Began && !detail)
    submission.list.work?.publisher?.start(worker.info, (value as number) - TIME_ORIGIN);
  // Only the latest of several progress values in a row is delivered.
  if (type === Reply.Progress && next === Reply.Progress) return;
  const isLast = next === Reply.Result || next === Reply.Error;
  const deliver = (): void => {
    switch (type) {
      case Reply.Began:
        // A detail of 1 means that the worker has only begun to read large arguments, which is not timed.
        return detail ? submission.timeLimitAt(from)?.reset() : submission.timeLimitAt(from)?.enter('run');
      case Reply.Returned:
        return submission.timeLimitAt(from)?.end();
      case Reply.Progress:
        return submission.progress(from, value, isLast);
      case Reply.Item:
        return detail === ItemKind.Value
          ? run?.item(value)
          : run?.returned(detail === ItemKind.ResultError, value);
      case Reply.Keep:
        return run?.keep(detail);
      case Reply.Withdraw:
        return run?.withdraw(detail);
      case Reply.Ask:
        return serve(run!, detail, value as unknown[], range.reference!.label, worker);
    }
  };
  submission.queue.deliver(submission, deliver);
}

function serve(run: TaskRun, id: number, request: unknown[], label: string, worker: Addressee): void {
  const [target, method] = request.splice(-2) as [number, string];
  const { link } = worker;
  run.ask(id, target, method, request, (failed, value, lent) => {
    const flags = (failed ? AnswerFlag.Failed : 0) | (lent ? AnswerFlag.Lent : 0);
    const fail = (thrown: unknown): void => {
      link.sender.send(Request.Answer, id, AnswerFlag.Failed, cloneError(label, 'answer', value, thrown));
      run.withdraw(id);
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
 * Withdraws the requests of a call that has ended, once its earlier messages have been delivered. Items that were on
 * their way to it go back to their channels.
 */
export function endRequests({ submission }: TaskRange): void {
  const run = submission.list.work?.run;
  if (run?.mayWait) submission.queue.deliver(submission, () => run.withdrawAll());
}
