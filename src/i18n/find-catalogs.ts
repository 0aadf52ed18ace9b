import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { show } from '../util/errors.js';
import { warnOnce } from '../util/warn.js';
import { I18nError } from './errors.js';
import { isKnownLanguage, normalize } from './language.js';

/** A compiled catalog comes before its source. */
const TYPES = ['mo', 'gmo', 'po'];

type Found = readonly [language: string, file: string];

/** The file of each language that has one for this domain, by the language's normalized name. */
export function findCatalogs(folder: string, domain: string): Map<string, string> {
  const names = list(folder);
  const inSubfolders = (...between: string[]): Found[] =>
    names.flatMap((name) =>
      TYPES.map((type): Found => [name, join(folder, name, ...between, `${domain}.${type}`)]),
    );
  const beside = catalogsAmong(folder, names).filter(([stem]) => stem !== domain);
  const isPrefixed = ([stem]: Found): boolean =>
    stem.startsWith(domain) && '-_.'.includes(stem[domain.length]!);
  const own = join(folder, domain);
  const candidates = [
    ...inSubfolders('LC_MESSAGES'),
    ...inSubfolders(),
    ...catalogsAmong(own, existsSync(`${own}/`) ? list(own) : []),
    ...beside.filter(isPrefixed).map(([stem, file]): Found => [stem.slice(domain.length + 1), file]),
    // In de.errors.po the second part may be an encoding or another domain, so such a file is left out.
    ...beside.filter(([stem]) => !/\.(?!utf-?8)/i.test(stem)),
  ];
  const files = new Map<string, string>();
  for (const [language, file] of candidates) {
    const name = normalize(language);
    if (name && !files.has(name) && existsSync(file)) files.set(name, file);
  }
  return files;
}

/** A misspelt domain or the wrong folder would otherwise look like a program that has not been translated. */
export function warnIfNoCatalogs(folder: string, domain: string): void {
  const found = [...findCatalogs(folder, domain)];
  // Another domain's messages.po has a name that could be a language's.
  if (found.some(([name, file]) => isKnownLanguage(name) || file.includes(domain, folder.length))) return;
  warnOnce(
    'ASYNC_GUI_NO_CATALOGS',
    `The folder ${folder} has no catalog for the domain ${show(domain)} in any language, so nothing is translated. ` +
      `Check the domain and the folder. A catalog is a file such as de/LC_MESSAGES/${domain}.mo or de.po.`,
  );
}

/** Each with its name less the extension. */
function catalogsAmong(folder: string, names: readonly string[]): Found[] {
  return TYPES.flatMap((type) =>
    names
      .filter((name) => name.toLowerCase().endsWith(`.${type}`))
      .map((name): Found => [name.slice(0, -type.length - 1), join(folder, name)]),
  );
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
