import { checkCallback, checkOptions, checkString } from '../core/check.js';
import { combine, InvalidArgumentError, show } from '../core/errors.js';
import { getOrAdd } from '../core/get-or-add.js';
import { guard } from '../core/guard.js';
import { type Handle, handle } from '../core/handle.js';
import { AT_CLOSE } from '../engine/hidden.js';
import { Listeners } from '../engine/listeners.js';
import { engineOf } from '../engine/open-engines.js';
import { hook } from '../engine/toolkit.js';
import { isDestroyed } from '../widgets/while-alive.js';
import { I18nError } from './errors.js';
import { pickInstalledFont } from './fonts.js';
import type { Message, Translator, TranslatorFactory } from './translator.js';

/** The options of `Localizer`. */
export interface LocalizerOptions {
  /** Default: `'en'`. */
  lang?: string;
  /** Such as `mappingTranslator(table)`. Default: one that translates nothing. */
  translatorFactory?: TranslatorFactory;
  /** Gives a font's family for a language, or nothing to leave fonts alone. Default: an installed one that covers it. */
  fontPicker?: (lang: string) => string | undefined;
}

const installed = new Map<string, Localizer>();
/** The binding of each property of a widget. */
const bindings = new WeakMap<object, Map<string, Handle>>();

/**
 * Translates messages, and keeps widgets in the current language.
 *
 * ```ts
 * const loc = new Localizer({ translatorFactory: mappingTranslator({ Save: { ja: '保存' } }) });
 * loc.bind(button, 'text', 'Save');
 * loc.lang = 'ja';
 * ```
 */
export class Localizer {
  readonly #factory: TranslatorFactory;
  readonly #pickFont: (lang: string) => string | undefined;
  readonly #listeners = new Listeners<(lang: string) => void>();
  #lang = '';
  #translate!: Translator;
  #fontName: string | undefined;

  /** The localizer that was installed under this name. Throws `I18nError` if there is none. */
  static get(name: string): Localizer {
    const found = installed.get(name);
    if (!found) throw new I18nError(`No localizer is installed as ${show(name)}. Call its install() first.`);
    return found;
  }

  constructor(options: LocalizerOptions = {}) {
    checkOptions('Localizer', options, {
      lang: checkString,
      translatorFactory: checkCallback,
      fontPicker: checkCallback,
    });
    this.#factory = options.translatorFactory ?? (() => () => undefined);
    this.#pickFont = options.fontPicker ?? pickInstalledFont;
    this.lang = options.lang ?? 'en';
  }

  /** The current language. Setting it updates all that is bound. If its catalog is broken, that throws and nothing changes. */
  get lang(): string {
    return this.#lang;
  }

  set lang(lang: string) {
    checkString(lang, 'The language of a Localizer');
    const translate = this.#factory(lang);
    checkCallback(translate, 'What a translatorFactory returns');
    const fontName = this.#pickFont(lang);
    if (fontName !== undefined) checkString(fontName, 'What a fontPicker returns');
    [this.#lang, this.#translate, this.#fontName] = [lang, translate, fontName];
    const errors: unknown[] = [];
    const keep = (error: unknown): number => errors.push(error);
    for (const listener of this.#listeners.of(this, 'lang')) guard(() => listener(this.#lang), keep);
    if (errors.length > 0) throw combine(errors);
  }

  /** The family of a font for the current language, if the picker has one. */
  get fontName(): string | undefined {
    return this.#fontName;
  }

  /** Gives a message's translation, or else its id. This and the next three can be taken off the object. */
  readonly _ = (msgid: string): string => this.#find(msgid, {}) ?? msgid;

  /** Like `_`, for a message in a context. */
  readonly pgettext = (context: string, msgid: string): string => this.#find(msgid, { context }) ?? msgid;

  /** Gives the form of a message for this count. It does not put the count in. */
  readonly ngettext = (msgid: string, plural: string, count: number): string =>
    this.npgettext('', msgid, plural, count);

  /** Like `ngettext`, for a message in a context. */
  readonly npgettext = (context: string, msgid: string, plural: string, count: number): string => {
    checkString(plural, 'The plural of a message');
    if (!Number.isFinite(count))
      throw new InvalidArgumentError(
        `The count of a message must be a finite number, but it is ${show(count)}.`,
      );
    return this.#find(msgid, { context, count }) ?? (Math.abs(count) === 1 ? msgid : plural);
  };

  /**
   * Sets a widget's property to a translation, and its font to `fontName`: now, and each time that `lang` is set. In
   * place of an id it takes a function that gives the text. It ends with the widget, or when that property is bound again.
   */
  bind(widget: object, property: string, msgid: string | ((localizer: Localizer) => string)): Handle {
    checkString(property, 'The property of bind()');
    if (typeof msgid !== 'function') checkString(msgid, 'The message of bind()');
    const engine = engineOf(widget, 'The first argument of bind()');
    const { toolkit } = engine;
    if (isDestroyed(toolkit, widget)) return handle(() => {});
    const setProperty = hook(toolkit, 'setProperty', 'bind()');
    const update = (): void => {
      setProperty(widget, property, typeof msgid === 'function' ? msgid(this) : this._(msgid));
      if (!isDestroyed(toolkit, widget)) toolkit.setFont?.(widget, this.#fontName);
    };
    update();
    if (isDestroyed(toolkit, widget)) return handle(() => {});

    const byProperty = getOrAdd(bindings, widget, () => new Map());
    byProperty.get(property)?.dispose();
    const binding = handle(() => {
      byProperty.delete(property);
      for (const stop of stops) stop?.();
    });
    const stops = [
      this.onChange(update).dispose,
      toolkit.onDestroy?.(widget, binding.dispose),
      engine[AT_CLOSE](binding.dispose),
    ];
    byProperty.set(property, binding);
    return binding;
  }

  /** Calls `listener` each time that `lang` has been set, for text that `bind` cannot reach. */
  onChange(listener: (lang: string) => void): Handle {
    checkCallback(listener, 'The argument of onChange()');
    return handle(this.#listeners.add(this, 'lang', listener));
  }

  /** Makes `Localizer.get(name)` give this one, until that is disposed. Throws `I18nError` if the name is in use. */
  install(name: string): Handle {
    checkString(name, 'The name of a localizer');
    if (installed.has(name))
      throw new I18nError(`A localizer is installed as ${show(name)} already. Choose another name.`);
    installed.set(name, this);
    return handle(() => installed.delete(name));
  }

  #find(msgid: string, { context, count }: Message): string | undefined {
    checkString(msgid, 'The id of a message');
    if (context !== undefined) checkString(context, 'The context of a message');
    return this.#translate(msgid, { context: context || undefined, count });
  }
}
