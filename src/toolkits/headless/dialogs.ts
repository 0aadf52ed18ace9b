import type {
  AnyDialogAnswer,
  DialogKind,
  DialogRequest,
  ShownProgress,
} from '../../engine/dialog-request.js';
import { InvalidArgumentError, show } from '../../util/errors.js';

type Request = DialogRequest<DialogKind>;

/** Dialogs that a test answers, beforehand or while they are open. */
export class ScriptedDialogs {
  readonly shown: Request[] = [];
  readonly #script: AnyDialogAnswer[] = [];
  #open: { readonly request: Request; readonly answer: (answer: never) => void } | undefined;

  get open(): Request | undefined {
    return this.#open?.request;
  }

  readonly show = (request: Request, answer: (answer: never) => void): (() => void) => {
    this.shown.push(request);
    this.#open = { request, answer };
    const close = (): void => void (this.#open?.request === request && (this.#open = undefined));
    // Whether a progress dialog appears depends on time, so it takes nothing from the script.
    if (this.#script.length === 0 || request.kind === 'progress') return close;
    close();
    answer(checked(request, this.#script.shift()));
    return close;
  };

  readonly showProgress = (request: DialogRequest<'progress'>, cancel: () => void): ShownProgress => {
    const live = { ...request };
    return {
      update: (text, fraction) => void Object.assign(live, { text, fraction }),
      close: this.show(live, cancel),
    };
  };

  answer(answer: AnyDialogAnswer): void {
    if (this.#open) this.#open.answer(checked(this.#open.request, answer));
    else this.#script.push(answer);
  }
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
