/** What is asked of a translator, beside the message's id. */
export interface Message {
  /** Tells apart messages with the same id. */
  readonly context?: string;
  /** For a message with plural forms: how many things it speaks of. */
  readonly count?: number;
}

/** Gives the translation of a message, or nothing if it has none. */
export type Translator = (msgid: string, message: Message) => string | undefined;

/** Makes the translator for a language. If it throws, the localizer keeps the language that it has. */
export type TranslatorFactory = (lang: string) => Translator;

/** What the library's own factories give for a language that they lack. */
export const NO_TRANSLATIONS: Translator = () => undefined;

/** A translator that asks each of these in turn. */
export function firstOf(translators: readonly Translator[]): Translator {
  if (translators.length === 0) return NO_TRANSLATIONS;
  return (msgid, message) => {
    for (const translate of translators) {
      const text = translate(msgid, message) ?? undefined;
      if (text !== undefined) return text;
    }
    return undefined;
  };
}
