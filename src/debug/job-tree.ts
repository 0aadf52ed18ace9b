import { debugHooks } from '../core/runtime/debug-hooks.js';
import { blocksOf, describeWait, nameOf } from '../core/runtime/describe.js';
import type { Fiber, JobState } from '../core/runtime/fiber.js';
import { Engine } from '../engine/engine.js';
import { ENVIRONMENT, JOBS } from '../engine/hidden.js';
import { openWorkOf } from '../tasks/submit/open-work.js';
import { InvalidArgumentError, show } from '../util/errors.js';

/** A job that has yet to end, as plain data. */
export interface JobNode {
  /** The job's `name`. */
  readonly name: string;
  /** It is `created` while it waits for its start, as in a handler's queue. */
  readonly state: JobState;
  /** Such as `Queue.get` or `Task hashFile`. A job that is running, or is in a handler's queue, has none. */
  readonly waitsFor: string | undefined;
  /** With `ASYNC_GUI_DEBUG`: the file, line and column where it waits. */
  readonly at: string | undefined;
  /** The jobs that it has spawned, or runs side by side. */
  readonly children: readonly JobNode[];
}

/** The jobs of an engine that have yet to end, oldest first, each with its children. */
export function jobTree(engine: Engine): JobNode[] {
  checkEngine(engine, 'jobTree()');
  const roots = rootsOf(engine).map((fiber) => ({ fiber, node: nodeOf(fiber) }));
  // This is a loop and not a recursion, since children can nest deeper than the stack allows.
  const all = [...roots];
  for (const { fiber, node } of all) {
    for (const child of blocksOf(fiber).flatMap((block) => [...block.children])) {
      if (child.isScope) continue;
      all.push({ fiber: child, node: nodeOf(child) });
      node.children.push(all.at(-1)!.node);
    }
  }
  return roots.map(({ node }) => node);
}

/**
 * The same as text, with a line for each job.
 *
 * ```ts
 * process.on('SIGUSR2', () => console.error(formatJobTree(engine)));
 * ```
 */
export function formatJobTree(engine: Engine): string {
  checkEngine(engine, 'formatJobTree()');
  const lines: string[] = [];
  const left = jobTree(engine)
    .map((node) => ({ node, branch: '', indent: '' }))
    .reverse();
  for (let next; (next = left.pop());) {
    const { node, branch, indent } = next;
    lines.push(branch + lineOf(node));
    for (const [index, child] of node.children.toReversed().entries())
      left.push({
        node: child,
        branch: indent + (index ? '├─ ' : '└─ '),
        indent: indent + (index ? '│  ' : '   '),
      });
  }
  return lines.join('\n') || 'There are no jobs.';
}

/** @internal The jobs that have no parent, among them those that serve the requests of tasks. */
export function rootsOf(engine: Engine): Fiber[] {
  const requests = [...openWorkOf(engine[ENVIRONMENT])!].flatMap(({ exchange }) => exchange?.requests ?? []);
  return [...engine[JOBS], ...requests];
}

/** @internal */
export function checkEngine(value: unknown, user: string): void {
  if (!(value instanceof Engine))
    throw new InvalidArgumentError(`${user} takes an engine, but got ${show(value)}.`);
}

function nodeOf(fiber: Fiber): JobNode & { children: JobNode[] } {
  const waitsFor = describeWait(fiber);
  return {
    name: nameOf(fiber),
    state: fiber.state,
    waitsFor,
    at: waitsFor && debugHooks?.placeOfWait(fiber),
    children: [],
  };
}

function lineOf({ name, state, waitsFor, at }: JobNode): string {
  if (!waitsFor) return `${name} ${state === 'created' ? 'has yet to start' : 'is running'}`;
  // A child that is one operation is named after that operation, and the name need not be said twice.
  const text =
    waitsFor === name || waitsFor.startsWith(`${name}(`) ? waitsFor : `${name} waits for ${waitsFor}`;
  return at ? `${text} at ${at}` : text;
}
