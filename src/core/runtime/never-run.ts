// `await operation` runs nothing. JavaScript shows it only by reading `then`, which it also does when an operation
// passes through a promise on its way to being run. So the warning waits until the operation cannot be on its way.
import { captureTrace, siteOf, type SourceSite, type Trace } from '../../platform/source-site.js';
import { debugHooks } from './debug-hooks.js';

/** Each costs a stack trace, and a look at the source if it is not run at once. */
const MAX_SUSPECTS = 64;
/** For `const value = await operation`, where the program still has the operation. */
const PATIENCE_MS = 1000;

/** Operations whose `then` has been read, and that have not been run since. */
const traces = new WeakMap<object, Trace>();
const suspects = new Set<Trace>();
const unexamined = new Set<Trace>();
const warned = new Set<string>();
const collected = new FinalizationRegistry<Trace>((trace) => warn(trace));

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

/** Its iterator has been asked for. */
export function noteRun(operation: object): void {
  debugHooks?.delegated(operation);
  noteUse(operation);
}

function readThen(this: object): undefined {
  debugHooks?.used(this); // one warning is enough
  if (traces.has(this) || unexamined.size >= MAX_SUSPECTS) return;
  const trace = captureTrace(readThen, 2);
  traces.set(this, trace);
  collected.register(this, trace);
  if (suspects.size === 0) process.prependListener('exit', warnAtExit);
  if (suspects.add(trace).size > MAX_SUSPECTS) acquit(suspects.values().next().value!);
  if (unexamined.add(trace).size === 1) setImmediate(examine);
}

function acquit(trace: Trace): void {
  unexamined.delete(trace);
  if (suspects.delete(trace) && suspects.size === 0) process.off('exit', warnAtExit);
}

function examine(): void {
  for (const trace of unexamined) {
    unexamined.delete(trace);
    const site = siteOf(trace);
    if (!site || site.keyword === 'yield' || warned.has(site.place)) acquit(trace);
    else if (site.keyword !== 'await') continue;
    else if (isPlainlyWrong(site)) warn(trace);
    else setTimeout(warn, PATIENCE_MS, trace).unref();
  }
}

/** The value of the await is dropped, or the operation is made on the spot. */
function isPlainlyWrong({ byCombinator, before, after }: SourceSite): boolean {
  return byCombinator || /(?:^|[;{}])\s*$/.test(before) || /^\s*(?:new\s|[\w$.]+\()/.test(after);
}

function warn(trace: Trace, emit = (warning: Error): unknown => process.emitWarning(warning)): void {
  if (!suspects.has(trace)) return;
  acquit(trace);
  const site = siteOf(trace);
  if (!site || site.keyword === 'yield' || warned.has(site.place)) return;
  warned.add(site.place);
  const message =
    `The operation at ${site.place} was awaited and never run, because an operation is not a promise. ` +
    'Write yield* operation in a generator, or await engine.start(operation) in an async function.';
  emit(
    Object.assign(new Error(message), {
      name: 'AsyncGuiWarning',
      code: 'ASYNC_GUI_NEVER_RUN',
      stack: `AsyncGuiWarning: ${message}\n    at ${site.place}`,
    }),
  );
}

/** `emitWarning` needs another tick, which does not come. */
function warnAtExit(): void {
  for (const trace of suspects) warn(trace, (warning) => process.emit('warning', warning));
}
