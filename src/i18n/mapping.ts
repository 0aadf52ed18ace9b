import { isPlainObject } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import { matchLanguages, normalize } from './language.js';
import { firstOf, type Translator, type TranslatorFactory } from './translator.js';

type Forms = { readonly [category in Intl.LDMLPluralRule]?: string };

/** Translations by message id, then by language. A key `context|id` is for that context. */
export type TranslationTable = Readonly<Record<string, Readonly<Record<string, string | Forms>>>>;

/**
 * Translations from a table. A plural has a text for each of the language's categories in `Intl.PluralRules`.
 *
 * ```ts
 * mappingTranslator({
 *   Open: { ja: '開く' },
 *   '%d file': { ru: { one: '%d файл', few: '%d файла', other: '%d файлов' } },
 * });
 * ```
 */
export function mappingTranslator(table: TranslationTable): TranslatorFactory {
  const byLanguage = new Map<string, Map<string, Forms>>();
  for (const [msgid, texts] of entriesOf(table, 'The table of mappingTranslator()')) {
    for (const [lang, text] of entriesOf(texts, `The entry ${show(msgid)}`)) {
      const label = `The translation ${show(lang)} of ${show(msgid)}`;
      const forms = typeof text === 'string' ? { other: text } : text;
      const name = normalize(lang);
      if (!name || entriesOf(forms, label).some(([, form]) => typeof form !== 'string'))
        throw new InvalidArgumentError(
          `${label} must have a language as its key, and a text or an object of plural forms as its value. Its value is ${show(text)}.`,
        );
      getOrAdd(byLanguage, name, () => new Map()).set(msgid, forms as Forms);
    }
  }
  return (lang) =>
    firstOf(
      matchLanguages(lang, [...byLanguage.keys()]).map((name) => translatorOf(name, byLanguage.get(name)!)),
    );
}

function translatorOf(name: string, messages: ReadonlyMap<string, Forms>): Translator {
  const rules = rulesOf(name);
  return (msgid, { context, count = 1 }) => {
    const forms = messages.get(context === undefined ? msgid : `${context}|${msgid}`);
    return forms?.[rules.select(count)] || forms?.other || undefined;
  };
}

function entriesOf(value: unknown, label: string): [string, unknown][] {
  if (isPlainObject(value) || (typeof value === 'object' && value !== null && !Object.getPrototypeOf(value)))
    return Object.entries(value);
  throw new InvalidArgumentError(`${label} must be a plain object, but it is ${show(value)}.`);
}

/** English stands in for a language that Intl does not know, in place of the machine's own. */
function rulesOf(name: string): Intl.PluralRules {
  try {
    return new Intl.PluralRules([name.split('@')[0]!.replaceAll('_', '-'), 'en']);
  } catch {
    return new Intl.PluralRules('en');
  }
}
