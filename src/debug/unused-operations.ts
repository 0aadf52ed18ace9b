// Operations that were made and never run, as when `yield*` is forgotten.
import { setImmediate } from 'node:timers';
import { nameOf } from '../core/runtime/describe.js';
import type { Fiber } from '../core/runtime/fiber.js';
import { currentOwner } from '../core/runtime/running.js';
import { type Position, toSource } from '../platform/source-maps.js';
import { getOrAdd } from '../util/get-or-add.js';
import { labelIn } from '../util/label.js';
import { warn } from '../util/warn.js';
import { asOverhead, type Frame, placeOf } from './frames.js';
import { isDropped, isInDelegatedArray, isOptional } from './source-text.js';

/** An operation that has not been run so far. */
interface Suspect {
  readonly label: string;
  readonly frame: Frame;
  readonly maker: Maker | undefined;
}

/** A job that has made some. It does not hold the job, whose result may hold the operation. */
interface Maker {
  readonly name: string;
  /** Those that no cancellation or failure can have kept from running. */
  readonly unexcused: Set<Suspect>;
  hasFinished: boolean;
}

const byOperation = new WeakMap<object, Suspect>();
const makers = new WeakMap<Fiber, Maker>();
const suspects = new Set<Suspect>();
const unexamined: Suspect[] = [];
const collected = new FinalizationRegistry<Suspect>((made) => judge(made));
/** By what was asked, and about which place. */
const answers = new Map<string, { readonly yes: boolean }>();
const warned = new Set<string>();

export function suspect(operation: object, frame: Frame): void {
  const job = currentOwner()?.main;
  const maker =
    job &&
    getOrAdd(makers, job, () => ({ name: nameOf(job), unexcused: new Set<Suspect>(), hasFinished: false }));
  const made: Suspect = { label: labelIn(operation)!, frame, maker };
  byOperation.set(operation, made);
  suspects.add(made);
  maker?.unexcused.add(made);
  if (unexamined.length === 0) setImmediate(examine);
  // Most are run at once.
  while (unexamined.length > 0 && !suspects.has(unexamined.at(-1)!)) unexamined.pop();
  unexamined.push(made);
  collected.register(operation, made, made);
}

export function acquit(operation: unknown): void {
  const made = byOperation.get(operation as object);
  if (made) forget(made);
}

/** A plain `yield` is the first use of the operation. `yield*` of an array does that to each in turn. */
export function checkYielded(operation: unknown): void {
  const made = byOperation.get(operation as object);
  if (!made || !suspects.has(made) || !ask(isInDelegatedArray, made.frame)) return;
  if (!isNews(`array of ${made.frame.file}:${made.maker?.name}`)) return;
  warn(
    'ASYNC_GUI_ARRAY_DELEGATED',
    `${made.label} at ${placeOf(made.frame)} is in an array that was given to yield*, which runs the operations ` +
      'one by one and drops their results. Write yield* all([a, b]).',
  );
}

/** What the fiber and those above it have made may now go unrun for a good reason. */
export function excuse(fiber: Fiber | undefined): void {
  for (; fiber; fiber = fiber.parent) makers.get(fiber)?.unexcused.clear();
}

export function noteEnd(job: Fiber): void {
  const maker = makers.get(job);
  if (maker) maker.hasFinished = job.finished;
  if (!job.finished) excuse(job);
}

/** No more of them will be run. */
export function judgeAtExit(): void {
  examine();
  for (const made of suspects) if (made.maker?.hasFinished) judge(made);
}

/** Those that the source plainly drops are reported now. The others may be kept for later. */
function examine(): void {
  for (const made of unexamined.splice(0)) if (suspects.has(made) && ask(isDropped, made.frame)) report(made);
}

function judge(made: Suspect): void {
  if (!suspects.has(made)) return;
  const isNeeded = made.maker?.unexcused.has(made) && !ask(isOptional, made.frame);
  if (isNeeded || ask(isDropped, made.frame)) report(made);
  else forget(made);
}

function report(made: Suspect): void {
  const { label, frame, maker } = made;
  forget(made);
  // Its arguments went unrun with it.
  maker?.unexcused.clear();
  const place = placeOf(frame);
  if (!isNews(place)) return;
  warn(
    'ASYNC_GUI_NEVER_RUN',
    `${label} at ${place} was made${maker ? ` by the job ${maker.name}` : ''} and never run. ` +
      'Write yield* before it in a generator, or give it to engine.start().',
  );
}

function forget(made: Suspect): void {
  suspects.delete(made);
  collected.unregister(made);
  made.maker?.unexcused.delete(made);
}

function ask(question: (position: Position) => boolean, frame: Frame): boolean {
  const key = `${question.name} ${frame.file}:${frame.line}:${frame.column}`;
  return getOrAdd(answers, key, () => ({ yes: asOverhead(() => question(toSource(frame))) })).yes;
}

function isNews(key: string): boolean {
  return !warned.has(key) && Boolean(warned.add(key));
}
