import { AT_CLOSE } from '../engine/hidden.js';
import { Listeners } from '../engine/listeners.js';
import { engineOf } from '../engine/open-engines.js';
import { hook, type Toolkit } from '../engine/toolkit.js';
import { checkCallback, checkOptions, checkString } from '../util/check.js';
import { combine, InvalidArgumentError, show } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import { guard } from '../util/guard.js';
import { type Handle, handle } from '../util/handle.js';
import { isDestroyed } from '../widgets/while-alive.js';
import { pickInstalledFont } from './fonts.js';
import { FOLLOW, getInstalled, install } from './installed.js';
import { isNeutral, isSameLanguage, splitLanguages } from './language.js';
import { loadFont, type PickedFont, toPickedFont } from './picked-font.js';
import {
  firstOf,
  type Message,
  NO_TRANSLATIONS,
  type Translator,
  type TranslatorFactory,
} from './translator.js';

/** The options of `Localizer`. */
export interface LocalizerOptions {
  /** A language, or several with the best first, as in `'de_AT:fr'` or `userLanguages()`. Default: `'en'`. */
  lang?: string | readonly string[];
  /** The language that the ids are written in. Those after it in a list are not used. Default: `'en'`. */
  sourceLang?: string;
  /** Such as `mappingTranslator(table)`. Default: one that translates nothing. */
  translatorFactory?: TranslatorFactory;
  /**
   * Gives a font for a language: a family, the path or URL of a font file, or nothing to leave fonts alone. Default: an
   * installed family that covers the language.
   */
  fontPicker?: (lang: string) => string | URL | undefined;
}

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
  readonly #sourceLang: string;
  readonly #pickFont: (lang: string) => PickedFont | undefined;
  /** Each throws if a toolkit that follows this localizer cannot use the font. */
  readonly #fontChecks = new Set<(font: PickedFont | undefined) => void>();
  readonly #listeners = new Listeners<(lang: string) => void>();
  #lang = '';
  #translate!: Translator;
  #font: PickedFont | undefined;

  /** The localizer that was installed under this name. Throws `I18nError` if there is none. */
  static get(name: string): Localizer {
    return getInstalled(name) as Localizer;
  }

  constructor(options: LocalizerOptions = {}) {
    checkOptions('Localizer', options, {
      lang: checkLanguages,
      sourceLang: checkString,
      translatorFactory: checkCallback,
      fontPicker: checkCallback,
    });
    this.#factory = options.translatorFactory ?? (() => () => undefined);
    this.#sourceLang = options.sourceLang ?? 'en';
    const { fontPicker } = options;
    this.#pickFont = fontPicker ? (lang) => toPickedFont(fontPicker(lang)) : pickDefaultFont;
    this.lang = options.lang ?? 'en';
  }

  /**
   * The current language, or several joined by `:`. Setting it updates all that is bound. If its catalog is broken or
   * its font cannot be used, that throws and nothing changes.
   */
  get lang(): string {
    return this.#lang;
  }

  set lang(lang: string | readonly string[]) {
    checkLanguages(lang, 'The language of a Localizer');
    const list = typeof lang === 'string' ? lang : lang.join(':');
    const { translate, shown } = this.#open(splitLanguages(list));
    const font = this.#pickFont(shown);
    for (const check of this.#fontChecks) check(font);
    [this.#lang, this.#translate, this.#font] = [list, translate, font];
    const errors: unknown[] = [];
    const keep = (error: unknown): number => errors.push(error);
    for (const listener of this.#listeners.of(this, 'lang')) guard(() => listener(this.#lang), keep);
    if (errors.length > 0) throw combine(errors);
  }

  /** The font for the current language, if the picker has one: a family, or the absolute path of a file. */
  get fontName(): string | undefined {
    return this.#font?.file ?? this.#font?.family;
  }

  /** Gives a message's translation, or else its id. This and the next three can be taken off the object. */
  readonly _ = (msgid: string): string => this.#find(msgid, {}) ?? msgid;

  /** Like `_`, for a message in a context. */
  readonly pgettext = (context: string, msgid: string): string => this.#find(msgid, { context }) ?? msgid;

  /** Gives the form of a message for this count. It does not put the count in. */
  readonly ngettext = (msgid: string, plural: string, count: number): string =>
    this.#findPlural(msgid, plural, { count });

  /** Like `ngettext`, for a message in a context. */
  readonly npgettext = (context: string, msgid: string, plural: string, count: number): string =>
    this.#findPlural(msgid, plural, { context, count });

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
    const update = (font: string | undefined): void => {
      setProperty(widget, property, typeof msgid === 'function' ? msgid(this) : this._(msgid));
      if (!isDestroyed(toolkit, widget)) toolkit.setFont?.(widget, font);
    };
    update(loadFont(toolkit, this.#font));
    if (isDestroyed(toolkit, widget)) return handle(() => {});

    const byProperty = getOrAdd(bindings, widget, () => new Map());
    byProperty.get(property)?.dispose();
    const binding = handle(() => {
      byProperty.delete(property);
      for (const stop of stops) stop?.();
    });
    const stops = [
      this[FOLLOW](toolkit, update).stop,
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

  /**
   * Makes `Localizer.get(name)` give this one, and lets Kivy's `.kv` files use it by that name, until that is disposed.
   * Throws `I18nError` if the name is in use.
   */
  install(name: string): Handle {
    checkString(name, 'The name of a localizer');
    return handle(install(name, this));
  }

  /** @internal Gives the font's name in this toolkit, and calls `update` with that after each change of `lang`. */
  [FOLLOW](
    toolkit: Toolkit,
    update: (font: string | undefined) => void,
  ): { font: string | undefined; stop: () => void } {
    const font = loadFont(toolkit, this.#font);
    const check = (next: PickedFont | undefined): void => void loadFont(toolkit, next);
    this.#fontChecks.add(check);
    const { dispose } = this.onChange(() => update(loadFont(toolkit, this.#font)));
    return { font, stop: () => (this.#fontChecks.delete(check), dispose()) };
  }

  /** Gives the translator for a list, and the language that most texts will be in. */
  #open(list: readonly string[]): { translate: Translator; shown: string } {
    // The ids need no catalog, so someone who prefers their language must not get the next one instead.
    const source = list.findIndex((lang) => isNeutral(lang) || isSameLanguage(lang, this.#sourceLang));
    const languages = source < 0 ? list : list.slice(0, source + 1);
    const translators = languages.map((lang) => this.#factory(lang));
    for (const translate of translators) checkCallback(translate, 'What a translatorFactory returns');
    const shown = languages.find((_, index) => translators[index] !== NO_TRANSLATIONS);
    return { translate: firstOf(translators), shown: shown ?? list[Math.max(source, 0)]! };
  }

  #findPlural(msgid: string, plural: string, message: Message & { count: number }): string {
    const { count } = message;
    checkString(plural, 'The plural of a message');
    if (!Number.isFinite(count))
      throw new InvalidArgumentError(
        `The count of a message must be a finite number, but it is ${show(count)}.`,
      );
    return this.#find(msgid, message) ?? (Math.abs(count) === 1 ? msgid : plural);
  }

  #find(msgid: string, { context, count }: Message): string | undefined {
    checkString(msgid, 'The id of a message');
    if (context !== undefined) checkString(context, 'The context of a message');
    const text = this.#translate(msgid, { context, count });
    return text ?? (context === '' ? this.#translate(msgid, { context: undefined, count }) : undefined);
  }
}

function checkLanguages(value: unknown, label: string): void {
  const names: unknown[] = Array.isArray(value) ? value : [value];
  if (names.length === 0 || names.some((name) => typeof name !== 'string'))
    throw new InvalidArgumentError(
      `${label} must be a string or a list of strings, but it is ${show(value)}.`,
    );
}

function pickDefaultFont(lang: string): PickedFont | undefined {
  const family = pickInstalledFont(lang);
  return family ? { family, isOptional: true } : undefined;
}
