// The program's part of the stack, as the debug mode records it.
import { performance } from 'node:perf_hooks';
import { callSoon } from '../core/runtime/event-sources.js';
import { type Position, positionOf, toSource } from '../platform/source-maps.js';
import { captureCallSites, isProgramSite } from '../platform/source-site.js';

/** A frame of the program's, at its place in the code that is running. */
export interface Frame extends Position {
  readonly name: string | null;
}

/** The method of `Fiber` that gives a job its turn. What lies below it on the stack is not that job's. */
const TURN = '#advance';
/** Enough to get past the library's frames to the program's nearest. */
const NEAREST_FRAMES = 16;
/** How many stacks may be taken in one turn of the event loop. Each takes some 20 microseconds. */
const MAX_STACKS = 5000;

let stacksTaken = 0;

/** The milliseconds that the debug mode has taken itself. They are no part of a stall. */
export const overhead = { ms: 0, isUnderWay: false };

export function asOverhead<T>(work: () => T): T {
  if (overhead.isUnderWay) return work();
  const began = performance.now();
  overhead.isUnderWay = true;
  try {
    return work();
  } finally {
    overhead.ms += performance.now() - began;
    overhead.isUnderWay = false;
  }
}

/** Else the debug mode would itself freeze the window, in a loop that makes very many operations. */
export function hasBudget(): boolean {
  return stacksTaken < MAX_STACKS;
}

function frameOf(site: NodeJS.CallSite): Frame {
  return { name: site.getFunctionName(), ...positionOf(site) };
}

function sitesOfTurn(limit: number): NodeJS.CallSite[] {
  const sites = captureCallSites(sitesOfTurn, limit);
  const end = sites.findIndex((site) => site.getFunctionName() === TURN && !isProgramSite(site));
  return end < 0 ? sites : sites.slice(0, end);
}

/** The program's frames in the running turn, or outside any, innermost first. */
export function programFrames(): Frame[] {
  return sitesOfTurn(64).filter(isProgramSite).map(frameOf);
}

/** The innermost of them. It is `direct` if it has called the library itself, and not through one of its generators. */
export function nearestFrame(): (Frame & { readonly direct: boolean }) | undefined {
  if (!hasBudget()) return undefined;
  if (stacksTaken++ === 0) callSoon(() => (stacksTaken = 0));
  return asOverhead(() => {
    const sites = sitesOfTurn(NEAREST_FRAMES);
    const index = sites.findIndex(isProgramSite);
    if (index < 0) return undefined;
    return { ...frameOf(sites[index]!), direct: sites.slice(0, index).every((site) => site.getFileName()) };
  });
}

/** As in a stack trace: the source's file, line and column. */
export function placeOf(position: Position): string {
  const { file, line, column } = asOverhead(() => toSource(position));
  return `${file}:${line}:${column}`;
}

export function formatFrame(frame: Frame): string {
  return frame.name ? `${frame.name} (${placeOf(frame)})` : placeOf(frame);
}
