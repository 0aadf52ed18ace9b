import { InvalidArgumentError, show } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import type { AnyDialogAnswer, DialogKind, DialogRequest } from './dialog-request.js';

type Request = DialogRequest<DialogKind>;

/** Lets a test answer dialogs, beforehand or while they are open. */
export class ScriptedDialogs {
  readonly #script: AnyDialogAnswer[] = [];
  #open: { readonly request: Request; readonly answer: (answer: never) => void } | undefined;

  get open(): Request | undefined {
    return this.#open?.request;
  }

  /** Gives the dialog the next answer of the script, or else shows it with `open`. Returns the function that closes it. */
  show(request: Request, answer: (answer: never) => void, open?: () => () => void): () => void {
    // Whether a progress dialog appears depends on time, so it takes nothing from the script.
    if (this.#script.length > 0 && request.kind !== 'progress') {
      answer(checked(request, this.#script.shift()));
      return () => {};
    }
    const close = open?.();
    this.#open = { request, answer };
    return () => {
      if (this.#open?.request === request) this.#open = undefined;
      close?.();
    };
  }

  answer(answer: AnyDialogAnswer): void {
    if (this.#open) this.#open.answer(checked(this.#open.request, answer));
    else this.#script.push(answer);
  }
}

const scripts = new WeakMap<object, ScriptedDialogs>();

/** Every dialog of the library passes through this on its way to the toolkit's hook. */
export function scriptedDialogsOf(toolkit: object): ScriptedDialogs {
  return getOrAdd(scripts, toolkit, () => new ScriptedDialogs());
}

const isString = (value: unknown): boolean => typeof value === 'string';

/** What a dialog takes, in words and as a test. */
function answersOf({
  kind,
  choices = [],
}: Request): [wanted: string, fits: (answer: AnyDialogAnswer) => boolean] {
  switch (kind) {
    case 'message':
    case 'confirm':
      return ['a boolean', (answer) => typeof answer === 'boolean'];
    case 'openFiles':
      return ['an array of paths', (answer) => Array.isArray(answer) && Array.from(answer).every(isString)];
    case 'choice':
      return [`one of ${choices.map(show).join(', ')}`, (answer) => choices.includes(answer as string)];
    case 'progress':
      return ['false, for Cancel,', (answer) => answer === false];
    default:
      return ['a string', isString];
  }
}

/** An answer of the wrong kind means that the script and the handler are out of step. */
function checked(request: Request, answer: AnyDialogAnswer): never {
  const [wanted, fits] = answersOf(request);
  if (answer === undefined || fits(answer)) return answer as never;
  throw new InvalidArgumentError(
    `The ${request.kind} dialog "${request.title}" takes ${wanted} or no answer, but got ${show(answer)}.`,
  );
}
