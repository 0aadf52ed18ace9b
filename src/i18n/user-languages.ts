import { spawnSync } from 'node:child_process';
import { loadKoffi } from '../toolkits/native/ffi.js';
import { isNeutral, normalize, splitLanguages } from './language.js';

const MUI_LANGUAGE_NAME = 8;

/**
 * The languages that the user has chosen, best first, such as `['de_AT', 'de', 'en']`. They come from `LANGUAGE`,
 * `LC_ALL`, `LC_MESSAGES` or `LANG`, or else from the settings of Windows or macOS. With no choice it is `['en']`.
 *
 * ```ts
 * const loc = new Localizer({ lang: userLanguages(), translatorFactory });
 * ```
 */
export function userLanguages(): string[] {
  const { LANGUAGE = '', LC_ALL, LC_MESSAGES, LANG } = process.env;
  const locale = LC_ALL || LC_MESSAGES || LANG || '';
  // As in GNU gettext, LC_ALL=C turns translation off whatever LANGUAGE says.
  if (locale === 'C' || locale === 'POSIX') return ['en'];
  for (const source of [() => splitLanguages(LANGUAGE), () => [locale], systemLanguages]) {
    const names = source()
      .filter((name) => normalize(name))
      .map((name) => (isNeutral(name) ? 'en' : name.replace(/\.[\w-]+/, '')));
    if (names.length > 0) return [...new Set(names)];
  }
  return ['en'];
}

function systemLanguages(): string[] {
  if (process.platform === 'win32') return windowsLanguages();
  return process.platform === 'darwin' ? macLanguages() : [];
}

/** The display languages. Intl has the region's formats instead, which are often of another language. */
function windowsLanguages(): string[] {
  const ask = loadKoffi()
    .load('kernel32.dll')
    .func('int __stdcall GetUserPreferredUILanguages(uint, void *, void *, void *)');
  const [count, length] = [new Uint32Array(1), new Uint32Array(1)];
  if (!ask(MUI_LANGUAGE_NAME, count, null, length)) return [];
  const names = Buffer.alloc(2 * length[0]!);
  return ask(MUI_LANGUAGE_NAME, count, names, length) ? names.toString('utf16le').split('\0') : [];
}

/** It prints a list such as `("de-DE", en)`. */
function macLanguages(): string[] {
  const options = { encoding: 'utf8', timeout: 10_000 } as const;
  const { stdout } = spawnSync('defaults', ['read', '-g', 'AppleLanguages'], options);
  return (stdout ?? '').match(/[\w-]+/g) ?? [];
}
