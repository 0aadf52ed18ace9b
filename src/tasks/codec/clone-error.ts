import { types } from 'node:util';
import { toError } from '../../util/errors.js';
import { CloneError, LimitError } from '../common/errors.js';

export type Role = 'arguments' | 'result' | 'error' | 'progress' | 'value' | 'request' | 'answer';

/** The most keys that an error gives as the path to a part. */
export const MAX_PATH = 8;
/** Matches the failures in which the value is not data. Only those get the advice. */
const NOT_DATA = /could not be cloned|cannot be copied|an empty object|unsupported type/;
const ADVICE =
  ' Only data crosses to and from a worker: leave out functions, promises and widgets, and pass a URL as text. A gui() function, Channel or Topic must be an argument, or a field of one.';

/** What the encoder throws: the reason as `cause`, and the keys that lead to the part at fault. */
export class EncodingFailure {
  readonly cause: unknown;
  readonly path: readonly PropertyKey[];

  constructor(cause: unknown, path: readonly PropertyKey[]) {
    this.cause = cause;
    this.path = path;
  }
}

/** The error for a value that could not be cloned. It says which part of a task's arguments or result is at fault. */
export function cloneError(task: string, role: Role, value: unknown, thrown: unknown): Error {
  const { cause, path } = thrown instanceof EncodingFailure ? thrown : { cause: thrown, path: [] };
  if (cause instanceof LimitError) return cause;
  if (role === 'result' && types.isGeneratorObject(value)) {
    return new CloneError(
      `The task ${task} is a generator function. Read its values with yield* task.stream().`,
    );
  }
  const keys = path.slice(0, MAX_PATH);
  const isCut = path.length > MAX_PATH;
  const subject =
    role !== 'arguments'
      ? `The ${role}`
      : keys.length > 0
        ? `Argument ${Number(keys.shift()) + 1}`
        : 'An argument';
  const where = keys.length > 0 ? ` (at ${keys.map(spell).join('')}${isCut ? '…' : ''})` : '';
  const reason = toError(cause, 'A getter').message.replace(/[^.]$/, '$&.');
  return new CloneError(
    `${subject} of the task ${task} cannot be cloned${where}: ${reason}${NOT_DATA.test(reason) ? ADVICE : ''}`,
    { cause },
  );
}

function spell(key: PropertyKey): string {
  return typeof key === 'number' ? `[${key}]` : `.${String(key)}`;
}
