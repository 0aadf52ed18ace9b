import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The line of the program at which something happened. */
export interface SourceSite {
  /** As in a stack trace: the file, the line and the column. */
  readonly place: string;
  /** True if a method of `Promise` such as `all` did it for that line. */
  readonly byCombinator: boolean;
  /** The `await`, `yield` or `return` that governs the place, if its file can be read. */
  readonly keyword: string | undefined;
  /** The text of the line before that keyword, and after it. */
  readonly before: string;
  readonly after: string;
}

/** V8 formats the stack only if it is read. */
export interface Trace {
  readonly stack?: string;
}

const FRAME = /^\s*at (?!async )(?:.*? \()?(.+):(\d+):(\d+)\)?$/;
const LIBRARY = /^(.*\/dist\/)/.exec(import.meta.url ?? '')?.[1];
const LIBRARY_PATH = LIBRARY && toPath(LIBRARY);

/** The stack below the running call of `top`. */
export function captureTrace(top: (...args: never) => unknown, frames: number): Trace {
  const trace = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', frames);
  Error.captureStackTrace(trace, top);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return trace;
}

/** The same as V8's own objects, which no tool has mapped to the source or renamed. */
export function captureCallSites(top: (...args: never) => unknown, frames: number): NodeJS.CallSite[] {
  const { prepareStackTrace } = Error;
  Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites);
  const sites: unknown = captureTrace(top, frames).stack;
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  // They come as text while another stack is being formatted.
  return Array.isArray(sites) ? (sites as NodeJS.CallSite[]) : [];
}

/** Whether a path or URL in a stack trace is neither Node's nor the library's. */
export function isProgramFile(location: string): boolean {
  return !location.startsWith('node:') && !(LIBRARY_PATH && toPath(location).startsWith(LIBRARY_PATH));
}

/** Built-in functions and evaluated text have no file. */
export function isProgramSite(site: NodeJS.CallSite): boolean {
  const file = site.getFileName();
  return Boolean(file) && isProgramFile(file!);
}

/** The first frame of a trace. There is none if that frame is Node's or the library's. */
export function siteOf(trace: Trace): SourceSite | undefined {
  const [, first = '', second = ''] = String(trace.stack).split('\n');
  const method = /^\s*at (?:Function|Promise)\.(\w+) \(<anonymous>\)/.exec(first)?.[1];
  const [, location, line, column] = FRAME.exec(method ? second : first) ?? [];
  if (!location || !isProgramFile(location)) return undefined;
  const file = toPath(location);

  // The column is that of the keyword itself, or of a call after it.
  const text = method === 'resolve' ? '' : readLine(file, Number(line));
  const keywords = [...text.matchAll(/\b(?:await|yield|return)\b/g)];
  const found = keywords.findLast(({ index }) => index < Number(column));
  return {
    place: `${file}:${line}:${column}`,
    byCombinator: method !== undefined && method !== 'resolve',
    keyword: found?.[0],
    before: text.slice(0, found?.index),
    after: found ? text.slice(found.index + found[0].length) : '',
  };
}

export function toPath(location: string): string {
  return location.startsWith('file:///') ? fileURLToPath(location) : location;
}

function readLine(file: string, line: number): string {
  try {
    return readFileSync(file, 'utf8').split('\n')[line - 1] ?? '';
  } catch {
    return ''; // code from eval, say
  }
}
