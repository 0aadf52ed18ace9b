// Makes a translator of a .mo or .po file.
import { readFileSync } from 'node:fs';
import { show } from '../util/errors.js';
import { warnOnce } from '../util/warn.js';
import { createDecoder, declaredCharset, unicodeToUtf8 } from './charset.js';
import { type Entry, keyOf, msgidOf } from './entry.js';
import { I18nError } from './errors.js';
import { parseMo } from './mo.js';
import { DEFAULT_RULE, formsInUse, parsePluralForms, type PluralRule } from './plural-rule.js';
import { parsePo } from './po.js';
import type { Translator } from './translator.js';

export function readCatalog(file: string): Translator {
  try {
    const bytes = readFileSync(file);
    if (!/\.po$/i.test(file)) return toTranslator(file, parseMo(bytes));
    const utf8 = unicodeToUtf8(bytes);
    return utf8 ? toTranslator(file, parsePo(utf8), 'UTF-8') : toTranslator(file, parsePo(bytes));
  } catch (cause) {
    throw new I18nError(`The catalog ${file} cannot be used: ${(cause as Error).message}`, { cause });
  }
}

function toTranslator(file: string, entries: readonly Entry[], charset?: string): Translator {
  const header = entries.find(({ key }) => !key)?.forms[0] ?? '';
  const formFor = ruleOf(file, header, entries);
  // An empty form that no count leads to does no harm, such as the second in many Japanese catalogs.
  const needed = formsInUse(formFor).add(0);
  const translated = entries.filter(
    ({ key, forms }) => key && forms.every((form, index) => form || !needed.has(index)),
  );
  const messages = decodeAll(file, translated, charset ?? declaredCharset(header));
  return (msgid, { context, count }) => {
    const forms = messages.get(keyOf(context, msgid));
    return forms && ((forms[count === undefined ? 0 : formFor(count)] ?? forms[0]) || undefined);
  };
}

/** Like GNU gettext, it goes on without a rule that it cannot read. */
function ruleOf(file: string, header: string, entries: readonly Entry[]): PluralRule {
  const rule = parsePluralForms(header);
  if (rule) return rule;
  // A template's placeholder is no rule.
  const stated = /Plural-Forms:(?!.*EXPRESSION).*/i.exec(header)?.[0];
  if (stated || entries.some(({ forms }) => forms.length > 2))
    warnOnce(
      'ASYNC_GUI_PLURAL_FORMS',
      `The catalog ${file} has ${stated ? `a plural rule that cannot be read, ${show(stated.slice(0, 200))}` : 'no Plural-Forms'}, ` +
        'so its plurals follow "nplurals=2; plural=n != 1;". Give it a Plural-Forms header in that form, with the rule of its language.',
    );
  return DEFAULT_RULE;
}

/** Only what can be shown is decoded, so a translator's name in the header may be in any charset. */
function decodeAll(file: string, entries: readonly Entry[], declared: string): Map<string, string[]> {
  const texts = entries.flatMap(({ key, forms }) => [key, ...forms]);
  const others = new Set<string>();
  const decode = createDecoder(declared, texts, (other) => others.add(other));
  const messages = new Map<string, string[]>();
  for (const { key, forms } of entries) {
    const [id, ...decoded] = [key, ...forms].map((raw) => {
      const text = decode(raw);
      if (text !== undefined) return text;
      throw new Error(
        `its message ${show(msgidOf(key))} is not valid ${declared}. Save the file as ${declared}, or correct the charset in its header.`,
      );
    });
    messages.set(id!, decoded);
  }
  if (others.size > 0)
    warnOnce(
      'ASYNC_GUI_CATALOG_CHARSET',
      `The catalog ${file} declares the charset ${declared}, but has text in ${[...others].join(' and ')}, and that is how it was read. ` +
        'Save it as UTF-8, and put charset=UTF-8 in its header.',
    );
  return messages;
}
