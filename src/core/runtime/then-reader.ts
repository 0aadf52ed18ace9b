// Which code has read the `then` of an object. JavaScript reads it for an `await`, but also for a `yield` in an async
// generator, and whenever the object passes through a promise. A getter cannot tell these apart, but the syntax can.
//
// V8 gives these reads no position of their own. The call site is the last position that it recorded, which is inside
// the `await` or `yield`, or else at the start of the statement around it.
import { nodesOfScript } from '../../platform/running-code.js';
import * as stacks from '../../platform/stack-traces.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { attempt } from '../../util/guard.js';
import { isDropped, pathInFunction, type SyntaxNode } from '../../util/syntax.js';

/** How many frames a `then` getter has to record: its own, that of a built-in such as `Promise.all`, and the reader. */
export const READER_FRAMES = 3;

export interface ThenReader {
  readonly position: stacks.Position;
  /** It has none if the object only passed through a promise, or if the code cannot be read. */
  readonly keyword: 'await' | 'yield' | undefined;
  /** Whether an `await` there leaves the program with no way to use the object, or plainly expects a result. */
  readonly expectsPromise: boolean;
}

/** By the place in the code, since each answer takes a search of the whole script. */
const readers = new Map<string, ThenReader>();

/** The reader, from a trace that the getter recorded. There is none if it is Node's code or the library's. */
export function thenReaderOf(trace: stacks.Trace): ThenReader | undefined {
  const [, first, second] = stacks.callSitesOf(trace);
  const builtIn = first && !stacks.fileOf(first) ? stacks.functionNameOf(first) : null;
  const site = builtIn ? second : first;
  if (!site || !stacks.isProgramSite(site)) return undefined;
  const point = stacks.codePointOf(site);
  const position = stacks.positionOf(site);
  return getOrAdd(readers, JSON.stringify([point, position, builtIn]), () => {
    // Promise.resolve() only wraps the object. The other built-ins, such as Promise.all(), wait for it.
    const node = builtIn === 'resolve' ? undefined : attempt(() => suspensionAt(point));
    if (node?.type !== 'AwaitExpression')
      return { position, keyword: node && 'yield', expectsPromise: false };
    const isMadeHere = isCall(node.argument as SyntaxNode);
    return { position, keyword: 'await', expectsPromise: builtIn !== null || isMadeHere || isDropped(node) };
  });
}

/** The `await` or `yield` that a function was at, when V8 gave this as its position. */
function suspensionAt({ hash, offset }: stacks.CodePoint): SyntaxNode | undefined {
  const nodes = nodesOfScript(hash);
  const innermost = nodes.find(({ start, end }) => start <= offset && offset < end)!;
  const around = pathInFunction(innermost).find(isSuspension);
  if (around) return around;
  // If a call lies between the statement and the suspension, the position is that of the call, which came later.
  return nodes.filter(isSuspension).find((node) => {
    const first = pathInFunction(node).find((step) => isCall(step) || step.start === offset);
    return first !== undefined && !isCall(first);
  });
}

function isSuspension({ type }: SyntaxNode): boolean {
  return type === 'AwaitExpression' || type === 'YieldExpression';
}

function isCall({ type }: SyntaxNode): boolean {
  return type === 'CallExpression' || type === 'NewExpression';
}
