import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isNeutral, normalize, splitLanguages } from './language.js';

const WINDOWS_PROFILE = String.raw`HKCU\Control Panel\International\User Profile`;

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

/** Intl is the last resort, since it has the language of the user's formats, which is often another. */
function systemLanguages(): string[] {
  if (process.platform !== 'win32' && process.platform !== 'darwin') return [];
  const listed = process.platform === 'win32' ? windowsLanguages() : macLanguages();
  return listed ?? [new Intl.DateTimeFormat().resolvedOptions().locale];
}

/** It prints a line such as `Languages REG_MULTI_SZ de-DE\0en-US`. */
function windowsLanguages(): string[] | undefined {
  const reg = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');
  const output = outputOf(reg, 'query', WINDOWS_PROFILE, '/v', 'Languages');
  return /REG_MULTI_SZ +(\S+)/.exec(output)?.[1]!.split('\\0');
}

/** It prints a list such as `("de-DE", en)`. */
function macLanguages(): string[] | undefined {
  return outputOf('defaults', 'read', '-g', 'AppleLanguages').match(/[\w-]+/g) ?? undefined;
}

function outputOf(command: string, ...args: string[]): string {
  return spawnSync(command, args, { encoding: 'utf8', timeout: 10_000, windowsHide: true }).stdout ?? '';
}
