// gettext-parser reads a malformed .po as best it can, which may swap plural forms or drop a backslash. This refuses
// what msgfmt would.
const TOKEN = /\s+|#.*|(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)((?:\s*"(?:[^"\\\n]|\\[^])*")+)/y;
const BAD_ESCAPE = /^(?:[^\\]|\\[abfnrtv"\\0-7\n]|\\x[\da-fA-F])*(\\[^])?/;

/** Which keywords may follow this one. The empty string stands for the start and the end of the file. */
function followersOf(keyword: string): string[] {
  const form = /\[(\d+)\]/.exec(keyword)?.[1];
  if (keyword === 'msgctxt') return ['msgid'];
  if (keyword === 'msgid') return ['msgstr', 'msgid_plural'];
  if (keyword === 'msgid_plural') return ['msgstr[0]'];
  return [...(form ? [`msgstr[${Number(form) + 1}]`] : []), 'msgid', 'msgctxt', ''];
}

/** Throws an error that names the line. */
export function checkPoSyntax(text: string): void {
  const seen = new Set<string>();
  let [at, last, context] = [0, '', ''];
  const fail = (reason: string): never => {
    throw new SyntaxError(`line ${text.slice(0, at).split('\n').length} ${reason}.`);
  };
  for (; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [, keyword, strings = ''] =
      TOKEN.exec(text) ?? fail('is not a keyword with a quoted text. Check its quotes');
    if (!keyword) continue;
    if (!followersOf(last).includes(keyword)) fail(`has ${keyword} where ${followersOf(last)[0]} should be`);
    const escape = BAD_ESCAPE.exec(strings)![1];
    if (escape) fail(`has the unknown escape ${escape}. Write a backslash as two`);
    const value = strings.replace(/\s*"((?:[^"\\]|\\[^])*)"/g, '$1');
    if (keyword === 'msgid') {
      const key = `${last === 'msgctxt' ? context : ''}\x04${value}`;
      if (seen.has(key)) fail(`has the message "${value}" a second time`);
      seen.add(key);
    }
    [last, context] = [keyword, value];
  }
  if (!last) throw new SyntaxError('it holds no header and no message.');
  if (!followersOf(last).includes('')) fail(`ends the file where ${followersOf(last)[0]} should be`);
}
