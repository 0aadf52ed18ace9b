import { types } from 'node:util';
import { isError, toError } from '../../../core/errors.js';
import { CloneError, LimitError } from '../../common/errors.js';
import { copy, type Medium, pack, TO_THREAD } from '../../clone/pack.js';

export type Part = 'arguments' | 'result' | 'error' | 'progress' | 'value' | 'request' | 'answer';

/** The error for a value that could not be cloned. It says which part of a task's arguments or result is at fault. */
export function cloneError(
  task: string,
  part: Part,
  value: unknown,
  cause: unknown,
  medium: Medium = TO_THREAD,
): Error {
  if (cause instanceof LimitError) return cause;
  // Wrapped in an error, as it would be on arrival, it crosses whatever it holds.
  if (part === 'error' && !isError(value)) return copy(toError(value, `The task ${task}`));
  if (part === 'result' && types.isGeneratorObject(value)) {
    return new CloneError(
      `The task ${task} is a generator function. Read its values with yield* task.stream().`,
    );
  }
  const path = pathToCulprit(value, (inner) => {
    try {
      medium.clone(pack(inner, medium.to));
      return true;
    } catch {
      return false;
    }
  });
  const subject =
    part === 'arguments'
      ? path.length > 0
        ? `Argument ${Number(path.shift()) + 1}`
        : 'An argument'
      : `The ${part}`;
  const where = path.length > 0 ? ` (at .${path.join('.')})` : '';
  return new CloneError(
    `${subject} of the task ${task} cannot be cloned${where}: ${toError(cause, 'A getter').message} ` +
      'Only data crosses to and from a worker: leave out functions, promises and widgets, and pass a URL as text. A gui() function, Channel or Topic must be an argument, or a field of one.',
    { cause },
  );
}

function pathToCulprit(value: unknown, canCross: (value: unknown) => boolean): string[] {
  const path: string[] = [];
  const seen = new Set([value]);
  while (typeof value === 'object' && value !== null && path.length < 8) {
    const entries = Object.entries(Object.getOwnPropertyDescriptors(value));
    const found = entries.find(
      ([, field]) => field.enumerable && !seen.has(field.value) && !canCross(field.value),
    );
    if (!found) break;
    path.push(found[0]);
    seen.add((value = found[1].value));
  }
  return path;
}
