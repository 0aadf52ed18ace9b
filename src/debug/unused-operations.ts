// Operations that were made and never run, as when `yield*` is forgotten.
//
// Each operation that the program makes is a suspect until it is run. Reporting every suspect at the end would accuse
// correct programs, which keep operations for later, choose among several, and get cancelled. So a suspect is reported
// in only two cases. If it is still unrun after a turn of the event loop and the code throws it away, it is reported
// then. Otherwise the verdict waits until it is garbage collected or the program exits, and it is reported if its job
// was never cut short and no code would have run it. value-flow.ts answers the questions about the code.
import { setImmediate } from 'node:timers';
import { nameOf } from '../core/runtime/describe.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { currentOwner } from '../core/runtime/running.js';
import { getOrAdd } from '../util/get-or-add.js';
import { labelIn } from '../util/label.js';
import { warnOnce } from '../util/warn.js';
import { asOverhead, placeOf, type ProgramCall, type StackFrame } from './frames.js';
import { type Fate, fateOf } from './value-flow.js';

/** An operation that has not been run so far. */
interface Suspect {
  readonly label: string;
  readonly frame: StackFrame;
  readonly calls: readonly ProgramCall[];
  readonly maker: Maker | undefined;
}

/** A job that has made suspects. This must not refer to the job, whose result could keep an operation alive. */
interface Maker {
  readonly name: string;
  /** The job's suspects that no cancellation or failure can have kept from running. */
  readonly unexcused: Set<Suspect>;
  hasFinished: boolean;
}

const byOperation = new WeakMap<object, Suspect>();
const makers = new WeakMap<Fiber, Maker>();
const suspects = new Set<Suspect>();
const unexamined: Suspect[] = [];
const collected = new FinalizationRegistry<Suspect>((made) => judge(made));
/** By the calls that made the operation, since each answer takes a search of the script. */
const fates = new Map<string, Fate>();

export function suspect(operation: object, frame: StackFrame, calls: readonly ProgramCall[]): void {
  const job = currentOwner()?.main;
  const maker =
    job &&
    getOrAdd(makers, job, () => ({ name: nameOf(job), unexcused: new Set<Suspect>(), hasFinished: false }));
  const made: Suspect = { label: labelIn(operation)!, frame, calls, maker };
  byOperation.set(operation, made);
  suspects.add(made);
  maker?.unexcused.add(made);
  if (unexamined.length === 0) setImmediate(examine);
  // Most operations are run at once. Dropping those keeps the list short in a long loop.
  while (unexamined.length > 0 && !suspects.has(unexamined.at(-1)!)) unexamined.pop();
  unexamined.push(made);
  collected.register(operation, made, made);
}

export function acquit(operation: unknown): void {
  const made = byOperation.get(operation as object);
  if (made) forget(made);
}

/** An operation that is still a suspect when it is yielded came by a plain `yield`, or by `yield*` of an array. */
export function checkYielded(operation: unknown): void {
  const made = byOperation.get(operation as object);
  if (!made || !suspects.has(made)) return;
  const { delegatedAt } = ask(made);
  if (delegatedAt === undefined) return;
  warnOnce(
    'ASYNC_GUI_ARRAY_DELEGATED',
    `${made.label} at ${placeOf(made.frame)} is in an array that was given to yield*, which runs the operations ` +
      'one by one and drops their results. Write yield* all([a, b]).',
    `${made.frame.file} ${delegatedAt}`,
  );
}

/** The fiber was cancelled or has failed, so what it and its ancestors have made may go unrun for a good reason. */
export function excuse(fiber: Fiber | undefined): void {
  for (; fiber; fiber = fiber.parent) makers.get(fiber)?.unexcused.clear();
}

export function noteEnd(job: Fiber): void {
  const maker = makers.get(job);
  if (maker) maker.hasFinished = job.finished;
  if (!job.finished) excuse(job);
}

/** At the exit no operation will be run any more, so the suspects of the jobs that have finished can be judged. */
export function judgeAtExit(): void {
  examine();
  for (const made of suspects) if (made.maker?.hasFinished) judge(made);
}

/** Reports the suspects that the code throws away. The program may be keeping the others for later. */
function examine(): void {
  for (const made of unexamined.splice(0)) if (suspects.has(made) && ask(made).isDropped) report(made);
}

function judge(made: Suspect): void {
  if (!suspects.has(made)) return;
  const isNeeded = made.maker?.unexcused.has(made) && !ask(made).mayGoUnrun;
  if (isNeeded || ask(made).isDropped) report(made);
  else forget(made);
}

function report(made: Suspect): void {
  const { label, frame, maker } = made;
  forget(made);
  // The operation's arguments went unrun with it, and one warning is enough for them all.
  maker?.unexcused.clear();
  const place = placeOf(frame);
  warnOnce(
    'ASYNC_GUI_NEVER_RUN',
    `${label} at ${place} was made${maker ? ` by the job ${maker.name}` : ''} and never run. ` +
      'Write yield* before it in a generator, or give it to engine.start().',
    place,
  );
}

function forget(made: Suspect): void {
  suspects.delete(made);
  collected.unregister(made);
  made.maker?.unexcused.delete(made);
}

function ask({ calls }: Suspect): Fate {
  const key = calls.map(({ point }) => `${point.hash}:${point.offset}`).join();
  return getOrAdd(fates, key, () => asOverhead(() => fateOf(calls)));
}
