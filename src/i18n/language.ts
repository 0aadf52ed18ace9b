import { show } from '../core/errors.js';
import { I18nError } from './errors.js';

const NAME = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8})*)(?:\.[\w-]+)?(?:@([a-z\d]+))?$/;

/** One spelling for all the ways to write a language, or nothing if it is no such name. */
export function normalize(lang: string): string | undefined {
  const [, tag, modifier] = NAME.exec(lang.toLowerCase()) ?? [];
  return tag && tag.replaceAll('-', '_') + (modifier ? `@${modifier}` : '');
}

/** The languages to look in, best first and normalized, in GNU's order: `sr_RS@latin`, `sr@latin`, `sr_RS`, `sr`. */
export function fallbacksOf(lang: string): string[] {
  const [tag, modifier] = normalize(lang)?.split('@') ?? [];
  if (!tag)
    throw new I18nError(`${show(lang)} is not the name of a language. Write one such as "pt" or "pt_BR".`);
  const parts = tag.split('_');
  const tags = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('_'));
  // Browsers say zh-Hant-TW, where catalogs say zh_TW.
  if (parts.length > 2 && parts[1]!.length === 4) tags.splice(1, 0, `${parts[0]}_${parts[2]}`);
  return modifier ? [...tags.map((one) => `${one}@${modifier}`), ...tags] : tags;
}
