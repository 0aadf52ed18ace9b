import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkString } from '../util/check.js';
import { InvalidArgumentError, show } from '../util/errors.js';
import { readCatalog } from './catalog.js';
import { findCatalogs, warnIfNoCatalogs } from './find-catalogs.js';
import { matchLanguages } from './language.js';
import { firstOf, type TranslatorFactory } from './translator.js';

/**
 * Translations from the `.mo` or `.po` files in `localeDir`, such as `de/LC_MESSAGES/<domain>.mo` or `de.po`. The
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
  warnIfNoCatalogs(folder, domain);

  return (lang) => {
    // The name is only compared with those that are there, so it can lead nowhere else.
    const files = findCatalogs(folder, domain);
    return firstOf(matchLanguages(lang, [...files.keys()]).map((name) => readCatalog(files.get(name)!)));
  };
}
