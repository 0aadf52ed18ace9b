// What retry() must not run a second time.
import { types } from 'node:util';
import { Cancelled, EngineClosedError, NotAnOperationError } from '../core/runtime/errors.js';
import { Job } from '../core/runtime/job.js';
import { noteUse } from '../core/runtime/never-run.js';
import { InvalidArgumentError, InvalidStateError, OutOfRangeError, show } from '../util/errors.js';
import { declareMistakes, WHY_NO_RETRY } from '../util/repeatable.js';

declareMistakes(InvalidArgumentError, InvalidStateError, NotAnOperationError, OutOfRangeError);

export function isCancellation(error: unknown): boolean {
  if (error instanceof Cancelled || error instanceof EngineClosedError) return true;
  const { name, cause } = Object(error) as { name?: unknown; cause?: { name?: unknown } };
  // Node's own functions report the end of an AbortSignal.timeout() as an AbortError too.
  return name === 'AbortError' && cause?.name !== 'TimeoutError';
}

/** Throws unless the work is a function, or an operation which says that it can run again. */
export function checkRepeatable(work: unknown): void {
  noteUse(work);
  const objection = objectionTo(work);
  if (objection) throw new InvalidArgumentError(objection);
}

function objectionTo(work: unknown): string | undefined {
  if (typeof work === 'function') return undefined;
  if (typeof work === 'object' && work && WHY_NO_RETRY in work)
    return work[WHY_NO_RETRY] as string | undefined;
  // Any other operation may hold a generator or a promise, as all() and until() do.
  const kind = oneOffKind(work);
  const problem = kind ? `${kind}, which runs only once` : show(work);
  return `retry() takes a function or a task, but got ${problem}. Write retry(() => work()), not retry(work()).`;
}

function oneOffKind(value: unknown): string | undefined {
  if (types.isGeneratorObject(value)) return 'a generator';
  return types.isPromise(value) ? 'a promise' : value instanceof Job ? 'a job' : undefined;
}

/** Makes a block throw if it returns the promise or the job that has just failed, since nothing would be tried. */
export function refuseSameResult<Argument>(block: (argument: Argument) => unknown): typeof block {
  let last: unknown;
  return (argument) => {
    const returned = block(argument);
    const kind = returned === last && oneOffKind(returned);
    last = returned;
    if (!kind) return returned;
    throw new InvalidStateError(
      `The function given to retry() returned ${kind} from an earlier attempt, but ${kind} runs only once. ` +
        'Create it inside that function, so that each attempt gets a new one.',
    );
  };
}
