import { clearInterval, setInterval } from 'node:timers';
import type {
  AnyDialogAnswer,
  DialogKind,
  DialogRequest,
  ShownProgress,
} from '../../engine/dialog-request.js';
import {
  BAR_STEPS,
  type Form,
  type FormListener,
  messageButtons,
  type ShownForm,
  stockButtons,
} from './form.js';
import type { NativeRequest } from './native.js';

type Answer<T> = (answer: T | undefined) => void;

/** More than this would not fit in a row of buttons. */
const MOST_BUTTONS = 4;
const MOST_CHARACTERS = 60;
const PULSE_MS = 80;

function headOf({
  title,
  text = '',
  parent,
}: DialogRequest<DialogKind>): Pick<Form, 'title' | 'text' | 'parent'> {
  return { title, text, parent };
}

type ShowNative = (request: NativeRequest, answer: (answer: AnyDialogAnswer) => void) => () => void;
type ShowForm = (form: Form, listener: FormListener) => ShownForm;

/** A toolkit's hooks for dialogs, made from its ways to show a dialog of its own and to show a form. */
export class DialogHooks {
  /** It serves three hooks, each with its own type of answer. */
  readonly native: (request: NativeRequest, answer: (answer: never) => void) => () => void;
  readonly #show: ShowForm;

  constructor(showNative: ShowNative, showForm: ShowForm) {
    this.native = showNative as DialogHooks['native'];
    this.#show = showForm;
  }

  /** For a toolkit whose own message box would block. */
  readonly message = (
    request: DialogRequest<'message' | 'confirm'>,
    answer: Answer<boolean>,
  ): (() => void) => {
    const icon = request.kind === 'confirm' ? 'question' : (request.level ?? 'info');
    return this.#ask({ ...headOf(request), icon, buttons: messageButtons(request) }, (button) =>
      answer(button === 0),
    );
  };

  readonly prompt = (request: DialogRequest<'prompt'>, answer: Answer<string>): (() => void) => {
    const field = { initial: request.initial ?? '', password: request.password ?? false };
    return this.#ask(
      { ...headOf(request), field, buttons: stockButtons(request, 'OK', 'Cancel') },
      (button, text) => answer(button === 0 ? (text as string) : undefined),
    );
  };

  readonly choice = (request: DialogRequest<'choice'>, answer: Answer<string>): (() => void) => {
    const { choices = [] } = request;
    if (choices.length <= MOST_BUTTONS && choices.join('').length <= MOST_CHARACTERS) {
      const buttons = choices.map((label) => ({ label }));
      return this.#ask({ ...headOf(request), buttons }, (button) => answer(choices[button ?? -1]));
    }
    const buttons = stockButtons(request, 'OK', 'Cancel');
    return this.#ask({ ...headOf(request), list: choices, buttons }, (button, index) => {
      if (button !== 0) answer(undefined);
      // OK with nothing selected is no answer.
      else if (choices[index as number] !== undefined) answer(choices[index as number]);
    });
  };

  readonly progress = (request: DialogRequest<'progress'>, cancel: () => void): ShownProgress => {
    const form = this.#show(
      { ...headOf(request), hasBar: true, buttons: stockButtons(request, 'Cancel') },
      () => cancel(),
    );
    let shownText = request.text;
    let shownStep: number | undefined;
    const pulse = setInterval(() => shownStep === undefined && form.setFraction(undefined), PULSE_MS).unref();
    const update = (text: string, fraction: number | undefined): void => {
      const step = fraction === undefined ? undefined : Math.floor(fraction * BAR_STEPS);
      if (text !== shownText) form.setText(text);
      if (step !== shownStep) form.setFraction(fraction);
      [shownText, shownStep] = [text, step];
    };
    update(request.text ?? '', request.fraction);
    return { update, close: () => (clearInterval(pulse), form.close()) };
  };

  #ask(form: Form, listener: FormListener): () => void {
    const shown = this.#show(form, listener);
    return () => shown.close();
  }
}
