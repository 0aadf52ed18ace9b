// Operations that were made and never run, as when `yield*` is forgotten.
import { setImmediate } from 'node:timers';
import { nameOf } from '../core/describe.js';
import type { Fiber } from '../core/fiber.js';
import { getOrAdd } from '../core/get-or-add.js';
import { labelIn } from '../core/label.js';
import { currentOwner } from '../core/promise-owners.js';
import { asOverhead, type Frame, placeOf } from './frames.js';
import { type Position, toSource } from './source-maps.js';
import { isDropped, isInDelegatedArray } from './source-text.js';
import { warn } from './warn.js';

/** An operation that has not been run so far. */
interface Suspect {
  readonly label: string;
  readonly frame: Frame;
  readonly job: Fiber | undefined;
  /** A cancellation or a failure may be what kept it from running. */
  isExcused: boolean;
}

const byOperation = new WeakMap<object, Suspect>();
const byJob = new WeakMap<Fiber, Set<Suspect>>();
const suspects = new Set<Suspect>();
const unexamined: Suspect[] = [];
const collected = new FinalizationRegistry<Suspect>((made) => judge(made));
/** By what was asked, and about which place. */
const answers = new Map<string, { readonly yes: boolean }>();
const warned = new Set<string>();

export function suspect(operation: object, frame: Frame): void {
  const owner = currentOwner();
  const job = owner?.main;
  const made: Suspect = { label: labelIn(operation)!, frame, job, isExcused: !job };
  byOperation.set(operation, made);
  suspects.add(made);
  if (job) getOrAdd(byJob, job, () => new Set()).add(made);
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
  if (!isNews(`array of ${made.frame.file}:${nameOf(made.job ?? currentOwner()!)}`)) return;
  warn(
    'ASYNC_GUI_ARRAY_DELEGATED',
    `${made.label} at ${placeOf(made.frame)} is in an array that was given to yield*, which runs the operations ` +
      'one by one and drops their results. Write yield* all([a, b]).',
  );
}

/** What the fiber and those above it have made may now go unrun for a good reason. */
export function excuse(fiber: Fiber | undefined): void {
  for (; fiber; fiber = fiber.parent) {
    for (const made of byJob.get(fiber) ?? []) made.isExcused = true;
    byJob.delete(fiber);
  }
}

/** No more of them will be run. */
export function judgeAtExit(): void {
  examine();
  for (const made of suspects) if (made.job?.finished) judge(made);
}

/** Those that the source plainly drops are reported now. The others may be kept for later. */
function examine(): void {
  for (const made of unexamined.splice(0)) if (suspects.has(made) && ask(isDropped, made.frame)) report(made);
}

function judge(made: Suspect): void {
  if (!suspects.has(made)) return;
  if (made.isExcused && !ask(isDropped, made.frame)) forget(made);
  else report(made);
}

function report(made: Suspect): void {
  const { label, frame, job } = made;
  forget(made);
  // Its arguments went unrun with it.
  excuse(job);
  const place = placeOf(frame);
  if (!isNews(place)) return;
  warn(
    'ASYNC_GUI_NEVER_RUN',
    `${label} at ${place} was made${job ? ` by the job ${nameOf(job)}` : ''} and never run. ` +
      'Write yield* before it in a generator, or give it to engine.start().',
  );
}

function forget(made: Suspect): void {
  suspects.delete(made);
  collected.unregister(made);
  if (made.job) byJob.get(made.job)?.delete(made);
}

function ask(question: (position: Position) => boolean, frame: Frame): boolean {
  const key = `${question.name} ${frame.file}:${frame.line}:${frame.column}`;
  return getOrAdd(answers, key, () => ({ yes: asOverhead(() => question(toSource(frame))) })).yes;
}

function isNews(key: string): boolean {
  return !warned.has(key) && Boolean(warned.add(key));
}
