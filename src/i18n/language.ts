// The names of languages, as POSIX has them (sr_RS.UTF-8@latin) and as BCP 47 does (sr-Latn-RS).
import { show } from '../util/errors.js';
import { I18nError } from './errors.js';

/** The encoding may come after the modifier too. A modifier with a value, as in macOS's en_US@rg=dezzzz, says no language. */
const NAME = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8})*)(?:\.[\w-]+)?(?:@([a-z\d]+)(?:\.[\w-]+)?|@\w+=[\w=;-]+)?$/;
const PARTS = /^([a-z]+)(?:_([a-z]{4})(?![^_]))?(?:_([a-z]{2}|\d{3})(?![^_]))?_?(.*)$/;
/** The modifiers that name a script. */
const SCRIPTS = new Map(
  Object.entries({
    latin: 'latn',
    latn: 'latn',
    cyrillic: 'cyrl',
    cyrl: 'cyrl',
    devanagari: 'deva',
    arabic: 'arab',
  }),
);

interface Language {
  readonly code: string;
  /** As it is written, or else the usual one in that region. */
  readonly script: string | undefined;
  readonly namesScript: boolean;
  readonly region: string | undefined;
  /** Such as `valencia`. */
  readonly variants: readonly string[];
}

/** One spelling for all the ways to write a language, or nothing if it is no such name. */
export function normalize(lang: string): string | undefined {
  const [, tag, modifier] = NAME.exec(lang.toLowerCase()) ?? [];
  return tag && tag.replaceAll('-', '_') + (modifier ? `@${modifier}` : '');
}

/** The languages of a list such as `de_AT:de:en`. With none in it, the text itself is left to be refused. */
export function splitLanguages(list: string): string[] {
  const names = list.split(':').map((name) => name.trim());
  return names.some(Boolean) ? names.filter(Boolean) : [list];
}

/** Whether this is `C` or `POSIX`, which ask for no translation. */
export function isNeutral(lang: string): boolean {
  return /^(c|posix)$/.test(normalize(lang) ?? '');
}

/** Whether a reader of `lang` can read `other`, whatever their regions. */
export function isSameLanguage(lang: string, other: string): boolean {
  const [a, b] = [lang, other].map(normalize).map((name) => (name ? parse(name) : undefined));
  return Boolean(a && b && a.code === b.code && a.script === b.script);
}

export function isKnownLanguage(name: string): boolean {
  const { code } = parse(name);
  return code.length <= 3 && likely(code) !== undefined && Boolean(displayNameOf(code));
}

/** Which of these normalized names serve a language, or a list of them, from the best to the worst. */
export function matchLanguages(list: string, available: readonly string[]): string[] {
  const matches = splitLanguages(list).flatMap((lang) => {
    const name = normalize(lang);
    if (!name)
      throw new I18nError(`${show(lang)} is not the name of a language. Write one such as "pt" or "pt_BR".`);
    const wanted = parse(name);
    const hasOwn = available.includes(name);
    return available
      .map((other) => [other, other === name ? -1 : distance(wanted, parse(other), hasOwn)] as const)
      .filter(([, far]) => far < Infinity)
      .toSorted(([, a], [, b]) => a - b)
      .map(([other]) => other);
  });
  return [...new Set(matches)];
}

/** A variant counts most, then the script, then the region. That gives GNU's order: sr_RS@latin, sr@latin, sr_RS, sr. */
function distance(wanted: Language, offered: Language, hasOwn: boolean): number {
  if (offered.code !== wanted.code || !offered.variants.every((one) => wanted.variants.includes(one)))
    return Infinity;
  const base = 100 * (wanted.variants.length - offered.variants.length);
  const usualScript = likely(wanted.code)?.script?.toLowerCase();
  const isSameRegion = offered.region !== undefined && offered.region === wanted.region;
  if (offered.script !== wanted.script) {
    // What names no script is the language's last resort. zh_HK names one by its region.
    if (offered.namesScript || offered.script !== usualScript) return Infinity;
    return base + (isSameRegion ? 10 : offered.region ? Infinity : 11);
  }
  if (isSameRegion) return base + (offered.namesScript ? 0 : 1);
  if (!offered.region) return base + (offered.namesScript ? 2 : 4);

  // Another region will do where it stands for the script, as in zh_TW. pt_PT does not stand in for pt_BR.
  const isForScript =
    wanted.code === 'zh' || wanted.script !== usualScript || (wanted.namesScript && !wanted.region);
  const isUsualRegion = offered.region === likely(wanted.code, wanted.script)?.region?.toLowerCase();
  if (isForScript) return base + (isUsualRegion ? 3 : 5);
  return isUsualRegion && !wanted.region && !hasOwn ? base + 5 : Infinity;
}

function parse(name: string): Language {
  const [tag, modifier = ''] = name.split('@');
  const [, code, subtag, region, rest] = PARTS.exec(tag!)!;
  const script = subtag ?? SCRIPTS.get(modifier);
  const full = likely(code!, script, region);
  // Intl knows the old codes, such as iw for he. Norwegian's `no` is nearly always Bokmål.
  const current = full?.language ?? code!;
  return {
    code: current === 'no' ? 'nb' : current,
    script: script ?? full?.script?.toLowerCase(),
    namesScript: script !== undefined,
    region,
    variants: [...rest!.split('_'), SCRIPTS.has(modifier) ? '' : modifier].filter(Boolean),
  };
}

/** The language with its usual script and region filled in. Nothing if Intl takes no such name. */
function likely(...parts: (string | undefined)[]): Intl.Locale | undefined {
  try {
    return new Intl.Locale(parts.filter(Boolean).join('-')).maximize();
  } catch {
    return undefined;
  }
}

function displayNameOf(code: string): string | undefined {
  return new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code);
}
