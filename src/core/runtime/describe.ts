// What a job is called, and what it waits for, in words.
import { functionOf } from '../../platform/inspector.js';
import { appendToStack } from '../../platform/stack-traces.js';
import { isError, toError } from '../../util/errors.js';
import { attempt } from '../../util/guard.js';
import { labelIn } from '../../util/label.js';
import { labelOfWait, type Wait } from './action.js';
import type { Fiber } from './fiber.js';
import { awaitedFor } from './promise-owners.js';

export const ANONYMOUS = 'anonymous';
/** What a block waits for once its own body is over. */
export const CHILDREN: Wait = { label: 'its children' };
const MAX_LISTED = 4;

/** A job keeps its generator, and so its arguments, until its name is known. After this many, the name is looked up. */
const MAX_UNNAMED = 16;

/** The name of each generator function, or else how often it has run, by the prototype that its generators share. */
const generatorNames = new WeakMap<object, string | number>();

/** A fiber's `origin`. The name of a generator or of another job takes time to find, so that waits until it is read. */
export function originOf(body: unknown): string | object {
  if (typeof body === 'function') return (typeof body.name === 'string' && body.name) || ANONYMOUS;
  if (typeof body !== 'object' || body === null) return ANONYMOUS;
  if ('fiber' in body) return body;
  if ('next' in body) return originOfGenerator(body);
  return labelIn(body) ?? (Array.isArray(body) ? 'all' : body instanceof Promise ? 'promise' : ANONYMOUS);
}

export function nameOf(fiber: Fiber): string {
  const { origin } = fiber;
  if (typeof origin === 'string') return origin;
  fiber.origin = labelIn(origin) ?? nameOfGenerator(origin);
  return fiber.origin;
}

function nameOfGenerator(generator: object): string {
  const known = generatorNames.get(prototypeOf(generator));
  const name = typeof known === 'string' ? known : attempt(() => functionOf(generator)?.name) || ANONYMOUS;
  generatorNames.set(prototypeOf(generator), name);
  return name;
}

function originOfGenerator(generator: object): string | object {
  const known = generatorNames.get(prototypeOf(generator)) ?? 0;
  if (typeof known === 'string' || known === MAX_UNNAMED) return nameOfGenerator(generator);
  generatorNames.set(prototypeOf(generator), known + 1);
  return generator;
}

function prototypeOf(generator: object): object {
  return (Object.getPrototypeOf(generator) as object | null) ?? generator;
}

/** The fiber, and the blocks that it is in, outermost first. */
export function blocksOf(fiber: Fiber): Fiber[] {
  const blocks = [fiber];
  for (const { block } of blocks) if (block) blocks.push(block);
  return blocks;
}

/** Says what a job waits for. It gives nothing for a job that is running, has yet to start, or has ended. */
export function describeWait(job: Fiber): string | undefined {
  const fiber = blocksOf(job).at(-1)!;
  const { wait, children } = fiber;
  if (!wait) return fiber.stopping && children.size > 0 ? 'clean-up' : undefined;
  if (wait !== CHILDREN) return labelOfWait(awaitedFor(wait.target)[0] ?? wait);
  const names: string[] = [];
  for (const child of children) {
    if (names.length === MAX_LISTED) break;
    names.push(nameOf(child));
  }
  if (children.size > MAX_LISTED) names.push(`${children.size - MAX_LISTED} more`);
  return `${nameOf(fiber)}(${names.join(', ')})`;
}

/** What `onError` gets for a failure of this job: an error whose stack ends with the job's name. */
export function blameJob(thrown: unknown, fiber: Fiber): unknown {
  const name = nameOf(fiber.main);
  if (name === ANONYMOUS) return thrown;
  const error = isError(thrown) ? thrown : toError(thrown, `The job ${name}`);
  appendToStack(error, `\n    --- in the job ${name} ---`);
  return error;
}
