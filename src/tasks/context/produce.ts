import { InvalidArgumentError, show } from '../../util/errors.js';
import type { TaskContext } from './task-context.js';

/** A producer asks for room after this many values, and goes on for as many more while the answer comes. */
const STRIDE = 128;

/** Where a producer's values go. */
export interface Reader {
  item(value: unknown): void;
  /** Takes what the generator has returned. With `failed`, it takes the error that says why that could not be sent. */
  returned(failed: boolean, value: unknown): void;
  /** Resolves when all that was sent before has been read. Rejects if the stream is closed. */
  room(): Promise<unknown>;
}

/** Sends on what a generator task yields and returns. However it ends, the generator's finally blocks run. */
export async function produce(returned: unknown, context: TaskContext, reader: Reader): Promise<void> {
  const values = (await returned) as Iterable<unknown> | AsyncIterable<unknown>;
  if (
    typeof values !== 'object' ||
    !values ||
    !(Symbol.iterator in values || Symbol.asyncIterator in values)
  ) {
    throw new InvalidArgumentError(
      `task.stream() needs a generator function, but the task gave ${show(values)}.`,
    );
  }
  const ending: Ending = {};
  let room: Promise<unknown> | undefined;
  let count = 0;
  for await (const value of Symbol.asyncIterator in values
    ? readAsync(values, ending)
    : read(values, ending)) {
    context.throwIfCancelled();
    reader.item(value);
    if (++count % STRIDE !== 0) continue;
    await room;
    room = reader.room();
    // The promise is awaited a stride later, if at all, so it must not count as unhandled meanwhile.
    room.catch(() => {});
  }
  const result = await ending.value;
  if (result === undefined) return;
  try {
    reader.returned(false, result);
  } catch (error) {
    // The values are complete, so only a reader that asks for the result gets this.
    reader.returned(true, error);
  }
}

/** Where to keep what a generator returns, since a loop drops that. */
interface Ending {
  value?: unknown;
}

function* read(values: Iterable<unknown>, ending: Ending): Generator {
  ending.value = yield* values;
}

async function* readAsync(values: AsyncIterable<unknown>, ending: Ending): AsyncGenerator {
  ending.value = yield* values;
}
