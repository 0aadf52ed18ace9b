import { Cancelled } from '../../core/runtime/errors.js';
import { isPlainObject } from '../../util/check.js';

/** Something that stays on the GUI thread when it is passed to a task, which gets a proxy for it. */
export interface Remote {
  readonly kind: 'function' | 'channel' | 'topic';
  /** Does what a proxy asks. It runs as a job, so it may return an operation. `state` lasts as long as the task. */
  serve(method: string, args: unknown[], state: Map<unknown, Disposable>): unknown;
}

/** Where a proxy goes: an argument, or a field of one. */
export type Slot = [argument: number, key: string | undefined, kind: Remote['kind']];

/** Takes the outcome of a request. */
export type Answer = (failed: boolean, value: unknown) => void;

/** Asks the remote behind a proxy. It may throw a `CloneError`. The returned function withdraws the request. */
export type SendRequest = (method: string, args: unknown[], answer: Answer) => () => void;

/** Sends a request, and gives a promise of its answer. */
export function ask(send: SendRequest, method: string, ...args: unknown[]): Promise<unknown> {
  const answered = new Promise((resolve, reject) => {
    send(method, args, (failed, value) => {
      // A request that was left unawaited is cancelled when its task ends, which must not end the program.
      if (failed && value instanceof Cancelled) queueMicrotask(() => void answered.catch(() => {}));
      (failed ? reject : resolve)(value);
    });
  });
  return answered;
}

/** The target of a producer's request for room. Remotes count from 0. */
export const READER = -1;

const remotes = new WeakMap<object, Remote>();
/** Whether any remote has been declared. Most programs declare none, and then no arguments have to be searched. */
export let anyRemotes = false;
const NONE: readonly never[] = [];
const isObject = (value: unknown): boolean => typeof value === 'object' || typeof value === 'function';

export function declareRemote(value: object, remote: Remote): void {
  remotes.set(value, remote);
  anyRemotes = true;
}

/** The remotes among a task's arguments and their own fields. */
export function findRemotes(args: readonly unknown[]): readonly [Slot, Remote][] {
  if (!anyRemotes || !args.some(isObject)) return NONE;
  const found: [Slot, Remote][] = [];
  args.forEach((argument, index) => {
    const look = (value: unknown, key?: string): void => {
      const remote = isObject(value) && remotes.get(value as object);
      if (remote) found.push([[index, key, remote.kind], remote]);
    };
    if (isPlainObject(argument)) for (const key of Object.keys(argument)) look(argument[key], key);
    else look(argument);
  });
  return found;
}

/** A copy of the arguments with something else in each slot. */
export function fillSlots(
  args: readonly unknown[],
  slots: readonly Slot[],
  make: (slot: Slot, index: number) => unknown,
): unknown[] {
  const filled = [...args];
  slots.forEach((slot, index) => {
    const [argument, key] = slot;
    filled[argument] =
      key === undefined ? make(slot, index) : { ...(filled[argument] as object), [key]: make(slot, index) };
  });
  return filled;
}
