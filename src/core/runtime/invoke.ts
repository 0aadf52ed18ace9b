import { setImmediate } from 'node:timers';
import { waitWhileCancelled } from './call-stack.js';
import { generatorOf, isThenable, type Operation } from './operation.js';
import { waitForPromise } from './promise-wait.js';
import { endsWith } from './routine.js';
import { currentFiber, running } from './running.js';

/** What a job gives when its function returns `R`: generators and promises are run to their end. */
export type Outcome<R> =
  R extends AsyncGenerator<unknown, infer T, never>
    ? T
    : R extends PromiseLike<infer T>
      ? T
      : R extends string | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayLike<unknown>
        ? R
        : R extends Operation<infer T>
          ? T
          : R;

/** Calls a function of any kind (plain, async, generator, async generator) and waits for what it began. */
export function* invoke(call: () => unknown): Generator {
  const returned = call();
  const rest = waitFor(returned);
  return rest ? yield* rest : returned;
}

/** Like `invoke`, for a function that is all that is left of its fiber's body, so that its value can be given back. */
export function* invokeLast(call: () => unknown): Generator {
  const returned = call();
  const rest = waitFor(returned);
  if (!rest) return returned;
  running.fiber?.checkOperation?.(returned);
  endsWith(returned);
  return yield* rest;
}

/** The answers of dialogs that an async generator may be about to yield. */
const answers = new Set<{ readonly value: unknown }>();

/** An async generator awaits what it yields. So one that yields a dialog gets the answer, and yields that. */
export function expectYieldOf(value: unknown): void {
  const answer = { value };
  answers.add(answer);
  setImmediate(() => answers.delete(answer));
}

function isAnswer(yielded: unknown): boolean {
  for (const answer of answers) if (answer.value === yielded) return true;
  return false;
}

/** The operation that finishes what a function returned, or nothing if that is a plain value. */
export function waitFor(returned: unknown): Operation<unknown> | undefined {
  if (typeof returned !== 'object' || returned === null) return undefined;
  if (Symbol.asyncIterator in returned) {
    return 'throw' in returned ? driveAsync(returned as AsyncGenerator) : undefined;
  }
  return generatorOf(returned) ?? (isThenable(returned) ? waitForPromise(returned) : undefined);
}

function* driveAsync(generator: AsyncGenerator): Generator {
  const fiber = currentFiber();
  let done = false;
  fiber.drivesAsyncGenerator = true;
  try {
    let next = generator.next();
    for (;;) {
      const step = yield* waitForPromise(next);
      if (step.done) {
        done = true;
        fiber.drivesAsyncGenerator = false;
        return step.value;
      }
      try {
        next = generator.next(isAnswer(step.value) ? step.value : yield step.value);
      } catch (error) {
        next = generator.throw(error);
      }
    }
  } finally {
    // An async generator can only be stopped asynchronously, so its finally blocks run as deferred clean-up.
    if (!done) (fiber.deferred ??= []).push(() => invoke(() => stopAsync(generator)));
  }
}

async function stopAsync(generator: AsyncGenerator): Promise<void> {
  if ((await generator.return(undefined)).done) return;
  const refusal = waitWhileCancelled();
  if (!(await generator.throw(refusal)).done) throw refusal;
}
