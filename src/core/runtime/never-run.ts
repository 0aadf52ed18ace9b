// The warning for `await operation`, which runs nothing. It is given with or without the debug mode.
//
// JavaScript shows an await only by reading `then`. Throwing from that getter would be simplest, but `then` is also
// read when an operation passes through a promise on its way to being run, as when an async function returns it. So
// a read only makes the operation a suspect, and running it clears the suspicion.
//
// Most suspects are run within the same turn of the event loop. For the rest, the code that did the read decides how
// long to wait: a plain mistake is reported at once, any other `await` after a second, and anything else only when the
// operation is garbage collected or the program exits.
import { setImmediate, setTimeout } from 'node:timers';
import { placeInSource } from '../../platform/source-maps.js';
import { captureTrace, type Trace } from '../../platform/stack-traces.js';
import { noteExit, warnOnce } from '../../util/warn.js';
import { debugHooks } from './debug-hooks.js';
import { READER_FRAMES, thenReaderOf } from './then-reader.js';

/** A limit, because each suspect costs a stack trace. */
const MAX_SUSPECTS = 64;
/** How long `const value = await operation` is given, since the program still has the operation and may run it. */
const PATIENCE_MS = 1000;

/** Operations whose `then` has been read, and that have not been run since. */
const traces = new WeakMap<object, Trace>();
const suspects = new Set<Trace>();
const unexamined = new Set<Trace>();
const collected = new FinalizationRegistry<Trace>(report);

/** Makes the instances of a class of operations warn if they are awaited and never run. They stay unthenable. */
export function warnIfAwaited({ prototype }: { prototype: object }): void {
  // oxlint-disable-next-line unicorn/no-thenable
  Object.defineProperty(prototype, 'then', {
    configurable: true,
    get: readThen,
    set(this: object, value: unknown) {
      // oxlint-disable-next-line unicorn/no-thenable
      Object.defineProperty(this, 'then', { value, writable: true, enumerable: true, configurable: true });
    },
  });
}

/** The operation has been run, or given to something that runs operations. */
export function noteUse(operation: unknown): void {
  debugHooks?.used(operation);
  if (suspects.size === 0) return;
  const trace = traces.get(operation as object);
  if (!trace) return;
  traces.delete(operation as object);
  acquit(trace);
}

/** The operation's iterator has been asked for, which is how `yield*` begins. */
export function noteRun(operation: object): void {
  debugHooks?.delegated(operation);
  noteUse(operation);
}

function readThen(this: object): undefined {
  // The debug mode would otherwise report the same operation a second time.
  debugHooks?.used(this);
  if (traces.has(this) || unexamined.size >= MAX_SUSPECTS) return;
  const trace = captureTrace(READER_FRAMES);
  traces.set(this, trace);
  collected.register(this, trace);
  if (suspects.size === 0) process.prependListener('exit', reportAtExit);
  if (unexamined.size === 0) setImmediate(examine);
  suspects.add(trace);
  unexamined.add(trace);
  const [oldest] = suspects;
  if (suspects.size > MAX_SUSPECTS) acquit(oldest!);
}

function acquit(trace: Trace): void {
  unexamined.delete(trace);
  if (suspects.delete(trace) && suspects.size === 0) process.off('exit', reportAtExit);
}

function examine(): void {
  for (const trace of unexamined) {
    const reader = thenReaderOf(trace);
    if (!reader || reader.keyword === 'yield') acquit(trace);
    else if (reader.expectsPromise) report(trace);
    else if (reader.keyword === 'await') setTimeout(report, PATIENCE_MS, trace).unref();
  }
  unexamined.clear();
}

function report(trace: Trace): void {
  if (!suspects.has(trace)) return;
  acquit(trace);
  const reader = thenReaderOf(trace);
  // An operation that an async generator has yielded goes unrun only if its job was cancelled.
  if (!reader || reader.keyword === 'yield') return;
  warnOnce(
    'ASYNC_GUI_NEVER_RUN',
    `The operation at ${placeInSource(reader.position)} was awaited and never run, because an operation is not a promise. ` +
      'Write yield* operation in a generator, or await engine.start(operation) in an async function.',
  );
}

function reportAtExit(): void {
  noteExit();
  for (const trace of suspects) report(trace);
}
