import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString } from '../core/check.js';
import { InvalidArgumentError, show } from '../core/errors.js';
import { readCatalog } from './catalog.js';
import { I18nError } from './errors.js';
import { fallbacksOf, normalize } from './language.js';
import type { TranslatorFactory } from './translator.js';

/**
 * Translations from `localeDir/<language>/LC_MESSAGES/<domain>.mo`, or from the `.po` there if there is no `.mo`. The
 * files are read each time that the language is set. A message that `pt_BR` lacks is looked for in `pt`.
 *
 * ```ts
 * const translatorFactory = gettextTranslator('notes', new URL('./locale', import.meta.url));
 * ```
 */
export function gettextTranslator(domain: string, localeDir: string | URL): TranslatorFactory {
  checkString(domain, 'The domain of gettextTranslator()');
  if (!/^[^/\\\0]+$/.test(domain))
    throw new InvalidArgumentError(
      `The domain of gettextTranslator() must be a file's name with no folder, but it is ${show(domain)}.`,
    );
  if (!(localeDir instanceof URL)) checkString(localeDir, 'The localeDir of gettextTranslator()');
  const folder =
    localeDir instanceof URL || localeDir.startsWith('file:') ? fileURLToPath(localeDir) : resolve(localeDir);
  list(folder);

  return (lang) => {
    // The name is only compared with those that are there, so it can lead nowhere else.
    const present = list(folder);
    const translators = fallbacksOf(lang).flatMap((wanted) => {
      const file = present
        .filter((name) => normalize(name) === wanted)
        .flatMap((name) => ['mo', 'po'].map((type) => join(folder, name, 'LC_MESSAGES', `${domain}.${type}`)))
        .find((path) => existsSync(path));
      return file ? [readCatalog(file)] : [];
    });
    return (msgid, message) => {
      for (const translate of translators) {
        const text = translate(msgid, message);
        if (text !== undefined) return text;
      }
      return undefined;
    };
  };
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder).toSorted();
  } catch (cause) {
    throw new I18nError(`The folder of catalogs ${folder} cannot be read: ${(cause as Error).message}`, {
      cause,
    });
  }
}
