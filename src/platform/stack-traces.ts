// V8's stack trace API. No other file touches it, and no file reads meaning out of the text of a stack.
//
// V8 records a stack as call sites, and passes them to `Error.prepareStackTrace` when `stack` is first read. That
// function belongs to the program. It may return anything or throw, and `Error` may be frozen, so the usual trick of
// swapping the function for a moment cannot be relied on.
//
// V8 asks the `Error` of the realm in which a trace was made. So the library makes its traces in a small realm of its
// own, where `stack` is always the list of call sites. The program's settings are neither needed nor changed. The
// realm takes about a millisecond to create, so that waits for the first trace.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt } from '../util/guard.js';
import { warnOfChange } from './changed.js';
import { otherRuntime } from './runtime.js';

/** One frame of a stack, in the code that is running. No tool has mapped it to the source or renamed it. */
export type CallSite = NodeJS.CallSite;

/** A stack that has been recorded. Turning it into call sites costs more, and is left to `callSitesOf`. */
export interface Trace {
  readonly stack?: unknown;
}

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A place in the text that V8 has compiled. One file can be compiled to several texts, so a hash names the text. */
export interface CodePoint {
  readonly hash: string;
  readonly offset: number;
}

/** The build puts this code in dist/chunks. If it is elsewhere, it has been bundled into the program. */
const OWN_FOLDER = attempt(() => new URL('.', import.meta.url));
const LIBRARY_URL =
  OWN_FOLDER && basename(OWN_FOLDER.pathname) === 'chunks' && new URL('..', OWN_FOLDER).href;
const FOREIGN_PREFIXES = LIBRARY_URL ? ['node:', LIBRARY_URL, toPath(LIBRARY_URL)] : ['node:'];

/** Node's own function, which applies source maps. Node goes on using it if the program unsets the property. */
const firstFormatter = Error.prepareStackTrace;

let RealmError: ErrorConstructor | undefined;

function createRealm(): ErrorConstructor {
  const vm = process.getBuiltinModule('node:vm');
  const created = vm.runInNewContext(
    'Error.prepareStackTrace = (_, sites) => sites; Error',
  ) as ErrorConstructor;
  created.stackTraceLimit = 1;
  if (!Array.isArray(new created().stack) && !otherRuntime())
    warnOfChange(
      'Error.prepareStackTrace in a vm context',
      "Errors and warnings will not name the program's lines.",
    );
  return created;
}

/** Records this many frames, starting with the caller. The default is as many as the program's errors have. */
export function captureTrace(frames: number = Error.stackTraceLimit): Trace {
  RealmError ??= createRealm();
  RealmError.stackTraceLimit = frames + 1;
  return new RealmError();
}

/** Innermost first. There are none while V8 is formatting another stack, because it then gives only text. */
export function callSitesOf({ stack }: Trace): CallSite[] {
  return Array.isArray(stack) ? stack.slice(1) : [];
}

/** The call sites of the running code, starting with the caller. */
export function captureCallSites(frames: number): CallSite[] {
  return callSitesOf(captureTrace(frames + 1)).slice(1);
}

/** Whether a path or URL is neither Node's nor the library's. */
export function isProgramFile(location: string): boolean {
  return !FOREIGN_PREFIXES.some((prefix) => location.startsWith(prefix));
}

/** A path or a URL. It is empty for evaluated text, and for built-in functions such as `Array.prototype.map`. */
export function fileOf(site: CallSite): string {
  return site.getFileName() ?? '';
}

export function isProgramSite(site: CallSite): boolean {
  return fileOf(site) !== '' && isProgramFile(fileOf(site));
}

export function functionNameOf(site: CallSite): string | null {
  return site.getFunctionName();
}

export function positionOf(site: CallSite): Position {
  return { file: fileOf(site), line: site.getLineNumber()!, column: site.getColumnNumber()! };
}

/** Runtimes other than Node may lack these two methods. The point then matches no script. */
export function codePointOf(site: CallSite): CodePoint {
  return { hash: site.getScriptHash?.(), offset: site.getPosition?.() };
}

export function toPath(location: string): string {
  return location.startsWith('file:///') ? fileURLToPath(location) : location;
}

/**
 * The lines that these sites would have in the stack of one of the program's errors, each after a line break. The
 * program's formatter writes them if it can, because it is what applies source maps under tsx, vitest and Jest.
 */
export function formatCallSites(sites: CallSite[]): string {
  const formatted = attempt(() => {
    const format = Error.prepareStackTrace ?? firstFormatter;
    const error = errorWithoutStack();
    const heading: string = format.call(Error, error, []);
    const whole: string = format.call(Error, error, sites);
    return whole.startsWith(`${heading}\n`) ? whole.slice(heading.length) : undefined;
  });
  return formatted ?? plainLines(sites);
}

function plainLines(sites: unknown[]): string {
  return sites.map((site) => `\n    at ${String(site)}`).join('');
}

/** Recording a stack takes longer than all the rest of making an error. */
export function errorWithoutStack(): Error {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return error;
}

/**
 * An error's `stack` in a form that can be printed or sent. If the program's formatter gives an object or throws, this
 * is the text that V8 would have written, as far as that can be known.
 */
export function plainStackOf(error: Error): unknown {
  let sites: unknown[] = [];
  try {
    const stack: unknown = error.stack;
    if (Object(stack) !== stack) return stack;
    if (Array.isArray(stack)) sites = stack;
  } catch {
    // The frames are lost, but the name and the message are still worth having.
  }
  return Error.prototype.toString.call(error) + plainLines(sites);
}

/** Changes the text of an error's stack. A stack that is not text, or cannot be read or written, is left alone. */
export function editStack(error: unknown, edit: (stack: string) => string): void {
  attempt(() => {
    const { stack } = error as Trace;
    if (typeof stack === 'string') (error as Error).stack = edit(stack);
  });
}

/** Adds lines to the end of an error's stack, unless it has them already. They start with a line break. */
export function appendToStack(error: unknown, lines: string): void {
  editStack(error, (stack) => (stack.includes(lines) ? stack : stack + lines));
}
