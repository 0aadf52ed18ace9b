import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gettextTranslator, I18nError } from 'async-gui/i18n';
import { describe, expect, test } from 'vitest';
import { entries, open } from '../support/catalogs.js';
import { range } from '../support/engine.js';
import { folderWith } from '../support/project.js';
import { skipUnless } from '../support/skip.js';

const RULES = {
  ru: 'nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);',
  ar: 'nplurals=6; plural=n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5;',
  fr: 'nplurals=2; plural=n>1',
  ja: 'nplurals=1; plural=0;',
  // No language has this one. It has every operator, wraps round below zero, and can be out of range.
  eo: 'nplurals=4; plural=!(n-3 > 7) ? 9 - n*2/3 : 1 + 2 * (n % 2 == 1 < n) || !n && 0;',
};
const WORDS = { ru: 'Файл', ar: 'ملف', fr: 'Fiché', ja: '表示ソ', eo: '“Dosiero” €' };

function catalog(lang, { charset = 'UTF-8', rule = RULES[lang] } = {}) {
  const word = WORDS[lang];
  return String.raw`# A comment
#, fuzzy
msgid ""
msgstr ""
"Content-Type: text/plain; "
"charset=${charset}\n"
"Plural-Forms: ${rule}\n"

msgid "File"
msgstr "${word}"

msgctxt "verb"
msgid "File"
msgstr ""
"${word} "
"\"q\" \\101 \101\x42\t\a\n."

#, c-format, fuzzy
msgid "Unsure"
msgstr "guess"

msgid "Empty"
msgstr ""

msgid "constructor"
msgstr "built"

msgid "file"
msgid_plural "files"
${range(Number(/\d/.exec(rule)), (i) => `msgstr[${i}] "${word} ${i}"`).join('\n')}

#~ msgid "Obsolete"
#~ msgstr "old"
`;
}

const pathOf = (lang, type) => `${lang}/LC_MESSAGES/app.${type}`;
const iconv = (text, charset) => execFileSync('iconv', ['-f', 'UTF-8', '-t', charset], { input: text });

const hasGettext = spawnSync('msgfmt', ['--version']).status === 0;

function compiled(sources, ...flags) {
  skipUnless(hasGettext, 'GNU gettext');
  const folder = folderWith(
    Object.fromEntries(Object.entries(sources).map(([lang, text]) => [pathOf(lang, 'po'), text])),
  );
  for (const lang of Object.keys(sources)) {
    execFileSync('msgfmt', [...flags, '-o', pathOf(lang, 'mo'), pathOf(lang, 'po')], {
      cwd: folder,
      stdio: 'pipe',
    });
    rmSync(join(folder, pathOf(lang, 'po')));
  }
  return folder;
}

const IDS = ['File', 'Unsure', 'Empty', 'constructor', 'Obsolete', 'Missing'];
const COUNTS = [...range(125), 1000, 1001, 1011, 2 ** 32 + 1];
const answersOf = (loc) => [
  ...IDS.map((id) => loc._(id)),
  loc.pgettext('verb', 'File'),
  ...COUNTS.map((n) => loc.ngettext('file', 'files', n)),
  loc.ngettext('one', 'many', 0),
];

function askGnu(folder, lang) {
  const script = `say() { "$@"; printf '\\0'; }
    for id in ${IDS.join(' ')}; do say gettext app $id; done
    say gettext -c verb app File
    for n in ${COUNTS.join(' ')}; do say ngettext app file files $n; done
    ngettext app one many 0`;
  // GNU gettext translates only under a locale that exists, so the one that every machine has gets this name.
  const locales = folderWith();
  symlinkSync('/usr/lib/locale/C.utf8', join(locales, `${lang}.utf8`));
  const env = { PATH: process.env.PATH, LOCPATH: locales, LC_ALL: `${lang}.utf8`, TEXTDOMAINDIR: folder };
  return execFileSync('sh', ['-c', script], { env, encoding: 'utf8' }).split('\0');
}

test.each(Object.keys(RULES))('%s agrees with GNU gettext and ngettext, from .mo and from .po', (lang) => {
  const folder = compiled({ [lang]: catalog(lang) });
  const expected = askGnu(folder, lang);
  expect(expected[0]).toBe(WORDS[lang]);
  expect(answersOf(open(folder, lang))).toEqual(expected);
  expect(answersOf(open(folderWith({ [pathOf(lang, 'po')]: catalog(lang) }), lang))).toEqual(expected);
});

describe('as people save it', () => {
  const plain = (lang) => answersOf(open(compiled({ [lang]: catalog(lang) }), lang));
  const fromPo = (lang, bytes) => answersOf(open(folderWith({ [pathOf(lang, 'po')]: bytes }), lang));
  const russian = catalog('ru');

  test.each(['big', 'little'])('a %s-endian .mo', (order) => {
    expect(answersOf(open(compiled({ ru: russian }, `--endianness=${order}`), 'ru'))).toEqual(plain('ru'));
  });

  test.each([
    ['a BOM', `\ufeff${russian}`],
    ['a BOM that the header knows nothing of', `\ufeff${catalog('ru', { charset: 'KOI8-R' })}`],
    ['CRLF', russian.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${russian}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${russian}`, 'utf16le').swap16()],
    ['no final newline', russian.trim()],
    ["a template's charset", catalog('ru', { charset: 'CHARSET' })],
  ])('a .po with %s', (_, bytes) => expect(fromPo('ru', bytes)).toEqual(plain('ru')));

  test.each([
    ['ru', 'KOI8-R'],
    ['ru', 'CP1251'],
    ['fr', 'ISO-8859-1'],
    ['fr', 'CP850'],
    ['eo', 'CP1252'],
    ['ar', 'ISO-8859-6'],
    ['ja', 'EUC-JP'],
    ['ja', 'CP932'],
  ])('%s in %s', (lang, charset) => {
    const bytes = iconv(catalog(lang, { charset }), charset);
    expect(fromPo(lang, bytes)).toEqual(plain(lang));
    expect(answersOf(open(compiled({ [lang]: bytes }), lang))).toEqual(plain(lang));
  });
});

test.each(['pt-BR', 'pt_BR.UTF-8', 'PT_br'])('%s finds pt_BR, then pt, then the id', (lang) => {
  const folder = compiled({
    pt_BR: entries(['a', 'BR']),
    pt: entries(['a', 'PT'], ['b', 'PT']),
    pt_PT: entries(['c', 'no']),
  });
  expect(['a', 'b', 'c'].map((id) => open(folder, lang)._(id))).toEqual(['BR', 'PT', 'c']);
});

test.each(['../outside', '..', '/etc', 'ru/../../outside', 'ru.x/../../outside', 'ru\0', ''])(
  'the language %j leads nowhere',
  (lang) => {
    const folder = folderWith({
      [pathOf('outside', 'po')]: catalog('ru'),
      [pathOf('locale/ru', 'po')]: catalog('ru'),
    });
    const loc = open(join(folder, 'locale'), 'en');
    expect(() => (loc.lang = lang)).toThrow(I18nError);
    expect(loc._('File')).toBe('File');
  },
);

describe('a broken catalog is named, and the language stays', () => {
  const goodMo = () => readFileSync(join(compiled({ ru: catalog('ru') }), pathOf('ru', 'mo')));

  test.each([
    ['mo', 'cut short', () => goodMo().subarray(0, -3)],
    ['mo', 'cut short', () => Buffer.alloc(0)],
    ['mo', 'not a .mo', () => catalog('ru')],
    ['po', 'line 20 is not a keyword', () => catalog('ru').replace('"guess"', '"guess')],
    ['po', 'line 1 is not a keyword', () => '<html></html>'],
    ['po', 'no message', () => ''],
    ['po', 'a second time', () => entries(['a', 'b'], ['a', 'c'])],
    ['po', 'msgstr', () => `${catalog('ru')}\nmsgid "last"`],
    ['po', 'msgstr\\[0\\] should be', () => catalog('ru').replace('msgstr[0]', 'msgstr[3]')],
    ['po', 'unknown escape', () => entries(['a', 'C:\\dir'])],
    ['po', 'msgid should be', () => `${catalog('ru')}\nmsgctxt "x"`],
    ['po', 'not valid UTF-8', () => iconv(catalog('ru'), 'CP1251')],
    ['po', 'klingon', () => catalog('ru', { charset: 'klingon' })],
  ])('.%s: %s', (type, reason, content) => {
    const folder = folderWith({ [pathOf('fr', 'po')]: catalog('fr'), [pathOf('ru', type)]: '' });
    writeFileSync(join(folder, pathOf('ru', type)), content());
    const loc = open(folder, 'fr');
    expect(() => (loc.lang = 'ru')).toThrow(I18nError);
    expect(() => (loc.lang = 'ru')).toThrow(new RegExp(`${pathOf('ru', type)}.*${reason}`));
    expect([loc.lang, loc._('File')]).toEqual(['fr', 'Fiché']);
  });
});

test('a missing folder, and a domain with a folder in it, are named', () => {
  expect(() => gettextTranslator('app', '/no/such/folder')).toThrow('/no/such/folder');
  expect(() => gettextTranslator('../app', folderWith())).toThrow('domain');
});
