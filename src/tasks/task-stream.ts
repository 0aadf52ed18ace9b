import type { Environment } from '../core/runtime/environment.js';
import type { StreamSink } from '../core/streams/stream-sink.js';
import { Stream } from '../core/streams/stream.js';
import { InvalidStateError } from '../util/errors.js';
import { failureOf, submit, type Submittable } from './submit/task-run.js';

/** How the task has ended, as far as that is known. */
interface Ending {
  returned?: unknown;
  /** The error that says why the generator's return value could not cross. */
  cloneError?: Error;
  failure?: Error;
}

/** What `task.stream()` gives: a stream of what the task yields, which also has what it returns. */
export class TaskStream<T, R = unknown> extends Stream<T> {
  readonly #ending: Ending;

  /** @internal */
  constructor(task: Submittable, environment: Environment) {
    const ending: Ending = {};
    super((sink) =>
      submit(task, environment, {
        sink: sink as StreamSink<unknown>,
        onReturn(failed, value) {
          if (failed) ending.cloneError = failureOf(task, value);
          else ending.returned = value;
        },
        onValue: sink.end,
        onError(error) {
          ending.failure = error;
          sink.fail(error);
        },
      }),
    );
    this.#ending = ending;
  }

  /**
   * What the task's generator returned. Throws `InvalidStateError` unless the stream has been read to its end.
   *
   * ```ts
   * const rows = yield* new Task(importRows, path).stream();
   * yield* rows.forEach(addRow);
   * show(`${rows.result.skipped} rows were skipped`);
   * ```
   */
  get result(): R {
    const { returned, cloneError, failure } = this.#ending;
    if (failure)
      throw new InvalidStateError('The stream has no result, because its task failed.', { cause: failure });
    // This throws even if the task happens to be done, so that the outcome does not depend on timing.
    if (!this.wasReadToEnd) {
      throw new InvalidStateError(
        'The stream has no result, because it has not been read to its end. Read all of it first, and do not close it early.',
      );
    }
    if (cloneError) throw cloneError;
    return returned as R;
  }
}
