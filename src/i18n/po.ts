// Reads a .po file. It refuses what msgfmt would, since a guess might swap plural forms or drop a backslash.
import { escapeTrailBytes } from './charset.js';
import { type Entry, keyOf } from './entry.js';

/** With a no-break space, the byte-order mark of a file that was appended, and the end-of-file mark of DOS. */
const SPACE = String.raw`(?:\s|\xc2\xa0|\xef\xbb\xbf|\x1a)`;
const STRING = String.raw`"((?:[^"\\\n]|\\[^])*)"`;
const KEYWORD = String.raw`msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?`;
const TOKEN = new RegExp(`${SPACE}+|(#.*)|(${KEYWORD})((?:${SPACE}*${STRING})+)`, 'y');
const STRINGS = new RegExp(`${SPACE}*${STRING}`, 'g');
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g;
const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '"': '"',
  '\\': '\\',
  '\n': '',
};

/** Which keywords may follow this one. The empty string stands for the start and the end of the file. */
function followersOf(keyword: string): string[] {
  const form = /\[(\d+)\]/.exec(keyword)?.[1];
  if (keyword === 'msgctxt') return ['msgid'];
  if (keyword === 'msgid') return ['msgstr', 'msgid_plural'];
  if (keyword === 'msgid_plural') return ['msgstr[0]'];
  return [...(form ? [`msgstr[${Number(form) + 1}]`] : []), 'msgid', 'msgctxt', ''];
}

/** Gives the header and the entries that are not fuzzy. Throws an error that names the line. */
export function parsePo(bytes: Buffer): Entry[] {
  const text = escapeTrailBytes(bytes.toString('latin1').replace(/\r*\n|\r/g, '\n'));
  const entries: Entry[] = [];
  const seen = new Set<string>();
  let [at, last, lastValue, isFuzzy] = [0, '', '', false];
  let forms: string[] = [];
  const fail = (reason: string): never => {
    const line = text.slice(0, at).split('\n').length;
    throw new SyntaxError(`line ${line} ${Buffer.from(reason, 'latin1').toString()}.`);
  };
  const unescape = (escape: string, octal?: string, hex?: string, letter?: string): string =>
    letter === undefined
      ? String.fromCharCode((octal ? parseInt(octal, 8) : parseInt(hex!, 16)) & 0xff)
      : (ESCAPES[letter] ?? fail(`has the unknown escape ${escape}. To get a backslash, write two of them`));

  for (; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [, comment = '', spelled, strings = ''] =
      TOKEN.exec(text) ?? fail('is not a keyword with a quoted text. Check its quotes');
    // The flags before an obsolete entry are its own.
    isFuzzy = !comment.startsWith('#~') && (isFuzzy || /^#,.*\bfuzzy\b/.test(comment));
    if (!spelled) continue;
    const keyword = spelled.replace(/\s/g, '');
    if (!followersOf(last).includes(keyword)) fail(`has ${keyword} where ${followersOf(last)[0]} should be`);
    const value = strings.replace(STRINGS, (_, quoted: string) => quoted.replace(ESCAPE, unescape));
    if (keyword === 'msgid') {
      const key = keyOf(last === 'msgctxt' ? lastValue : undefined, value);
      if (seen.has(key)) fail(`has the message "${value}" a second time`);
      seen.add(key);
      forms = [];
      if (!isFuzzy || !key) entries.push({ key, forms });
      isFuzzy = false;
    } else if (keyword.startsWith('msgstr')) forms.push(value);
    [last, lastValue] = [keyword, value];
  }
  if (!last) throw new SyntaxError('it holds no header and no message.');
  if (!followersOf(last).includes('')) fail(`ends the file where ${followersOf(last)[0]} should be`);
  return entries;
}
