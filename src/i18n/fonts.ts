import { spawnSync } from 'node:child_process';
import { normalize } from './language.js';

/** Fontconfig has these by region alone. */
const REGIONS: Record<string, string> = {
  zh: 'zh-cn',
  zh_hans: 'zh-cn',
  zh_hant: 'zh-tw',
  ku: 'ku-tr',
  az: 'az-az',
  mn: 'mn-mn',
};
const picked = new Map<string, string | undefined>();

/** The family that fontconfig likes best among those that cover the language. Nothing if there is none, or no fontconfig. */
export function pickInstalledFont(lang: string): string | undefined {
  const [language, second] = normalize(lang)?.split('@')[0]!.split('_') ?? [];
  if (!language) return undefined;
  const regional = language === 'zh' && second?.length === 2 ? `zh-${second}` : undefined;
  const tag =
    regional ?? [`${language}_${second}`, language].map((key) => REGIONS[key]).find(Boolean) ?? language;
  if (!picked.has(tag)) {
    // It lists the best first, but also fonts that lack the language.
    const args = ['--sort', '--format', '%{family[0]}\t|%{lang}|\n', `sans-serif:lang=${tag}`];
    const { stdout } = spawnSync('fc-match', args, { encoding: 'utf8', timeout: 10_000 });
    const covering = (stdout ?? '').split('\n').filter((font) => font.includes(`|${tag}|`));
    // Some have no digits and no Latin letters, and Kivy takes none from another font.
    const line = covering.find((font) => font.includes('|en|')) ?? covering[0];
    picked.set(tag, line?.split('\t')[0]);
  }
  return picked.get(tag);
}
