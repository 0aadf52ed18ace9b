// The program's part of the stack, as the debug mode records it, and the time that the recording takes.
import { performance } from 'node:perf_hooks';
import { callSoon } from '../core/runtime/event-sources.js';
import { placeInSource } from '../platform/source-maps.js';
import * as stacks from '../platform/stack-traces.js';

/** A frame of the program's, at its place in the code that is running. */
export interface StackFrame extends stacks.Position {
  readonly name: string | null;
}

/** A call that the program is in the middle of. */
export interface ProgramCall {
  readonly point: stacks.CodePoint;
  readonly file: string;
  /** Whether it calls a built-in function, such as `map`, which in turn has called the program. */
  readonly isThroughBuiltIn: boolean;
}

/** The method of `Fiber` that gives a job its turn. What lies below it on the stack is not that job's. */
const TURN = '#advance';
/** Enough to get past the library's frames to the program's nearest. */
const NEAREST_FRAMES = 18;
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

function frameOf(site: stacks.CallSite): StackFrame {
  return { name: stacks.functionNameOf(site), ...stacks.positionOf(site) };
}

function sitesOfTurn(limit: number): stacks.CallSite[] {
  const sites = stacks.captureCallSites(limit);
  const end = sites.findIndex((site) => stacks.functionNameOf(site) === TURN && !stacks.isProgramSite(site));
  return end < 0 ? sites : sites.slice(0, end);
}

/** The program's frames in the running turn, or outside any, innermost first. */
export function programFrames(): StackFrame[] {
  return sitesOfTurn(64).filter(stacks.isProgramSite).map(frameOf);
}

/** The innermost of the program's frames. */
export function nearestFrame(): StackFrame | undefined {
  return withNearest((sites, index) => frameOf(sites[index]!));
}

/**
 * The same frame, with its call of the library and the program's calls that led straight to that. There are no `calls`
 * if a built-in function lies between the frame and the library, as when one of the library's generators is resumed.
 */
export function nearestCalls(): { frame: StackFrame; calls: ProgramCall[] } | undefined {
  return withNearest((sites, nearest) => {
    const calls: ProgramCall[] = [];
    const frame = frameOf(sites[nearest]!);
    if (!sites.slice(0, nearest).every(stacks.fileOf)) return { frame, calls };
    let isThroughBuiltIn = false;
    for (const site of sites.slice(nearest)) {
      if (stacks.isProgramSite(site))
        calls.push({ point: stacks.codePointOf(site), file: stacks.fileOf(site), isThroughBuiltIn });
      else if (stacks.fileOf(site)) break;
      isThroughBuiltIn = !stacks.fileOf(site);
    }
    return { frame, calls };
  });
}

function withNearest<T>(read: (sites: stacks.CallSite[], nearest: number) => T): T | undefined {
  // Without a limit, the debug mode would itself freeze the window in a loop that makes very many operations.
  if (stacksTaken >= MAX_STACKS) return undefined;
  if (stacksTaken === 0) callSoon(() => (stacksTaken = 0));
  stacksTaken++;
  return asOverhead(() => {
    const sites = sitesOfTurn(NEAREST_FRAMES);
    const nearest = sites.findIndex(stacks.isProgramSite);
    return nearest < 0 ? undefined : read(sites, nearest);
  });
}

/** The source's file, line and column, written as in a stack trace. */
export function placeOf(position: stacks.Position): string {
  return asOverhead(() => placeInSource(position));
}

export function formatFrame(frame: StackFrame): string {
  return frame.name ? `${frame.name} (${placeOf(frame)})` : placeOf(frame);
}
