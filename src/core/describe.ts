// What a job is called, and what it waits for, in words.
import { labelOfWait, type Wait } from './action.js';
import { isError, toError } from './errors.js';
import type { Fiber } from './fiber.js';
import { getOrAdd } from './get-or-add.js';
import { guard } from './guard.js';
import { hiddenValuesOf } from './inspector.js';
import { labelIn } from './label.js';
import { awaitedFor } from './promise-owners.js';
import { otherRuntime } from './runtime.js';

export const ANONYMOUS = 'anonymous';
/** What a block waits for once its own body is over. */
export const CHILDREN: Wait = { label: 'its children' };
const MAX_LISTED = 4;

/** By the prototype that the generators of one function share. */
const generatorNames = new WeakMap<object, string>();

/** A fiber's `origin`. The name of a generator or of another job takes time to find, so that waits until it is read. */
export function originOf(body: unknown): string | object {
  if (typeof body === 'function') return (typeof body.name === 'string' && body.name) || ANONYMOUS;
  if (typeof body !== 'object' || body === null) return ANONYMOUS;
  if ('next' in body || 'fiber' in body) return body;
  return labelIn(body) ?? (Array.isArray(body) ? 'all' : body instanceof Promise ? 'promise' : ANONYMOUS);
}

export function nameOf(fiber: Fiber): string {
  const { origin } = fiber;
  if (typeof origin === 'string') return origin;
  return (fiber.origin = labelIn(origin) ?? nameOfGenerator(origin));
}

/** Only V8 knows which function a generator came from. */
function nameOfGenerator(generator: object): string {
  const lookUp = (): string | undefined => {
    const [fn] = otherRuntime() ? [] : hiddenValuesOf(generator, /^\[\[GeneratorFunction/).values();
    return (fn as { name: string } | undefined)?.name;
  };
  const prototype = (Object.getPrototypeOf(generator) as object | null) ?? generator;
  return getOrAdd(generatorNames, prototype, () => guard(lookUp, () => {}) || ANONYMOUS);
}

/** The fiber, and the blocks that it is in, outermost first. */
export function blocksOf(fiber: Fiber): Fiber[] {
  const blocks = [fiber];
  for (const { block } of blocks) if (block) blocks.push(block);
  return blocks;
}

/** It gives nothing for a job that is running, has yet to start, or has ended. */
export function describeWait(job: Fiber): string | undefined {
  const fiber = blocksOf(job).at(-1)!;
  const { wait, children } = fiber;
  if (!wait) return fiber.stopping && children.size > 0 ? 'clean-up' : undefined;
  if (wait !== CHILDREN) return labelOfWait(awaitedFor(wait.target)[0] ?? wait);
  const names: string[] = [];
  for (const child of children) if (names.push(nameOf(child)) === MAX_LISTED) break;
  if (children.size > MAX_LISTED) names.push(`${children.size - MAX_LISTED} more`);
  return `${nameOf(fiber)}(${names.join(', ')})`;
}

/** What `onError` gets for a failure of this job: an error whose stack ends with the job's name. */
export function blameJob(thrown: unknown, fiber: Fiber): unknown {
  const name = nameOf(fiber.main);
  if (name === ANONYMOUS) return thrown;
  const error = isError(thrown) ? thrown : toError(thrown, `The job ${name}`);
  const line = `\n    --- in the job ${name} ---`;
  if (typeof error.stack === 'string' && !error.stack.includes(line))
    Reflect.set(error, 'stack', error.stack + line);
  return error;
}
