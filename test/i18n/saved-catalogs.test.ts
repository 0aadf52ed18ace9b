// Catalogs with the slips that translators and their editors make.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { gettextTranslator, I18nError } from 'async-gui/i18n';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { entries, open, watchWarnings } from '../support/catalogs.js';
import { folderWith } from '../support/project.js';

const RUSSIAN =
  'nplurals=3; plural=n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;';
const header = (charset = 'UTF-8', rule = 'nplurals=2; plural=n != 1;', more = '') =>
  `msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=${charset}\\n"\n"Plural-Forms: ${rule}\\n"\n${more}\n`;
const plural = (...forms) =>
  `msgid "file"\nmsgid_plural "files"\n${forms.map((form, i) => `msgstr[${i}] "${form}"\n`).join('')}`;
const formsOf = (loc) => [1, 2, 5].map((n) => loc.ngettext('file', 'files', n));
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** The .mo that a compiler which checks nothing makes of a .po with one line for each text, and no escapes but \n. */
function compile(po) {
  const messages = po
    .toString('latin1')
    .replace(/^#.*\n|"\n"/gm, '')
    .replace(/"\nmsgstr\[[1-9]\] "|"\nmsgid_plural "/g, '\0')
    .replace(/msgctxt "(.*)"\nmsgid "/g, 'msgid "$1\x04')
    .matchAll(/msgid "(.*)"\nmsgstr(?:\[0\])? "(.*)"/g);
  const pairs = [...messages].map((match) => match.slice(1).map((text) => text.replaceAll('\\n', '\n')));
  const texts = [0, 1].flatMap((side) => pairs.map((pair) => pair[side]));
  let end = 28 + 8 * texts.length;
  const table = texts.flatMap((text) => [text.length, (end += text.length + 1) - text.length - 1]);
  const numbers = Uint32Array.of(0x950412de, 0, pairs.length, 28, 28 + 8 * pairs.length, 0, 0, ...table);
  return bytesOf(numbers.buffer, Buffer.from(`${texts.join('\0')}\0`, 'latin1'));
}

describe.each(['po', 'mo'])('a .%s', (type) => {
  function load(...parts) {
    const po = bytesOf(...parts);
    return open(folderWith({ [`de.${type}`]: type === 'po' ? po : compile(po) }), 'de');
  }

  test.each([
    [['a', 'b', ''], RUSSIAN, ['file', 'files', 'files']],
    [['a', '', 'c'], RUSSIAN, ['file', 'files', 'files']],
    [['', 'b', 'c'], RUSSIAN, ['file', 'files', 'files']],
    [['a', 'b', 'c', ''], RUSSIAN, ['a', 'b', 'c']],
    [['a', ''], 'nplurals=1; plural=0;', ['a', 'a', 'a']],
    [['a'], 'nplurals=2; plural=n > 1;', ['a', 'a', 'a']],
  ])('with the forms %j is untranslated if a count leads to an empty one', (forms, rule, expected) => {
    expect(formsOf(load(header('UTF-8', rule), plural(...forms)))).toEqual(expected);
  });

  test.each(
    [
      '2',
      '',
      'nplural=1; plural=0;',
      'nplurals=0; plural=0;',
      'nplurals=2;',
      'nplurals=2; plural=n ? 1;',
      'nplurals=2; plural=(n > 1;',
      'nplurals=2; plural=process.exit(1);',
      `nplurals=2; plural=${'('.repeat(50_000)}n${')'.repeat(50_000)};`,
    ].map((rule) => [rule.slice(0, 40), rule]),
  )('with the rule "%s" has the default one, and warns once', async (_, rule) => {
    const warnings = watchWarnings();
    const loc = load(header('UTF-8', rule), plural('a', 'b'));
    loc.lang = 'de';
    expect(formsOf(loc)).toEqual(['a', 'b', 'b']);
    expect(await warnings()).toEqual([expect.stringMatching(`^ASYNC_GUI_PLURAL_FORMS .*de\\.${type}`)]);
  });

  test("with a template's rule warns only if it has more than two forms", async () => {
    const warnings = watchWarnings();
    const template = header('CHARSET', 'nplurals=INTEGER; plural=EXPRESSION;');
    expect([formsOf(load(template, plural('a', 'b'))), await warnings()]).toEqual([['a', 'b', 'b'], []]);
    load(template, plural('a', 'b', 'c'));
    expect(await warnings()).toEqual([expect.stringContaining('no Plural-Forms')]);
  });

  test.each([
    ['ISO-8859-1', 'UTF-8', 'Öffnen'],
    ['ISO-8859-1', 'UTF-8', '開く'],
    ['ISO-8859-15', 'UTF-8', 'Öffnen'],
    ['ISO-8859-2', 'UTF-8', 'Открыть'],
    ['ASCII', 'UTF-8', 'Öffnen'],
    ['KOI8-R', 'UTF-8', 'Да'],
    ['CP1251', 'UTF-8', 'Открыть'],
    ['EUC-JP', 'UTF-8', '開く'],
    ['Shift_JIS', 'UTF-8', '表示ソ'],
    ['GBK', 'UTF-8', '打开'],
    ['ISO-8859-1', 'Windows-1252', '„Öffnen“ €'],
    ['ISO-8859-9', 'Windows-1254', '“Başlat”'],
  ])('that declares %s and is in %s gives %s, and warns', async (declared, actual, text) => {
    const warnings = watchWarnings();
    expect(load(header(declared), iconv.encode(entries(['Open', text]), actual))._('Open')).toBe(text);
    expect(await warnings()).toEqual([
      expect.stringMatching(`^ASYNC_GUI_CATALOG_CHARSET .*${declared}.*${actual}`),
    ]);
  });

  test('that was edited in two charsets gives the texts of both', async () => {
    const warnings = watchWarnings();
    const loc = load(
      header('ISO-8859-1'),
      entries(['a', 'Öffnen']),
      iconv.encode(entries(['b', 'Größe']), 'latin1'),
    );
    expect([loc._('a'), loc._('b')]).toEqual(['Öffnen', 'Größe']);
    expect(await warnings()).toHaveLength(1);
  });

  test.each([
    ['CP1251', 'Ні'],
    ['GBK', '模式'],
    ['GBK', '路'],
    ['BIG5', '許功蓋'],
    ['Shift_JIS', 'ｱ表'],
  ])('in %s keeps %s, which looks like UTF-8 or has the byte of a backslash', async (charset, text) => {
    const warnings = watchWarnings();
    const loc = load(header(charset), iconv.encode(entries(['Open', text]), charset));
    expect([loc._('Open'), await warnings()]).toEqual([text, []]);
  });

  test.each([
    ['UTF-8', 'CP1252', 'Öffnen'],
    ['ASCII', 'CP1252', 'Öffnen'],
    ['ISO-8859-2', 'CP1250', 'Otevřít vše'],
    ['ISO-8859-15', 'CP1252', '5 €'],
    ['EUC-JP', 'Shift_JIS', '開く'],
  ])('that declares %s and is in %s is refused', (declared, actual, text) => {
    const attempt = () => load(header(declared), iconv.encode(entries(['Open', text]), actual));
    expect(attempt).toThrow(I18nError);
    expect(attempt).toThrow(`'Open' is not valid ${declared}`);
  });

  test("has a translator's name in another charset", () => {
    const start = iconv.encode(header('UTF-8', undefined, '"Last-Translator: Jörg\\n"\n'), 'latin1');
    expect(load(start, entries(['Open', 'Öffnen']))._('Open')).toBe('Öffnen');
  });

  test('keeps the empty context apart from none', () => {
    const loc = load(
      header(),
      entries(['Open', 'Öffnen'], ['Size', 'Größe']),
      `msgctxt ""\n${entries(['Open', 'Offen'])}`,
      plural('a', 'b'),
      `msgctxt ""\n${plural('c', 'd')}`,
    );
    expect([loc._('Open'), loc.pgettext('', 'Open'), loc.pgettext('', 'Size')]).toEqual([
      'Öffnen',
      'Offen',
      'Größe',
    ]);
    expect([loc.ngettext('file', 'files', 2), loc.npgettext('', 'file', 'files', 2)]).toEqual(['b', 'd']);
  });
});

describe('a .po as editors save it', () => {
  const SAMPLE = `# Übersetzung\n${header()}#: main.ts:3\n${entries(['Open', 'Öffnen'])}
msgctxt "menu"\n${entries(['Close', 'Schließen'])}\n${plural('Datei', 'Dateien')}`;
  const EXPECTED = ['Öffnen', 'Schließen', 'Datei', 'Dateien', 'Dateien'];
  const answersOf = (loc) => [loc._('Open'), loc.pgettext('menu', 'Close'), ...formsOf(loc)];
  const latin1 = (text) => iconv.encode(text, 'latin1');

  test.each([
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['CR', SAMPLE.replaceAll('\n', '\r')],
    ['mixed line ends', SAMPLE.replaceAll('\n\n', '\r\n\n')],
    ['no final line end', SAMPLE.trim()],
    ['blank lines and spaces at its end', `${SAMPLE}\n  \n\n`],
    ['spaces at the end of each line', SAMPLE.replaceAll('\n', ' \n')],
    ['indents', SAMPLE.replaceAll('\n', '\n\t')],
    ['no-break spaces', SAMPLE.replaceAll(' "', '\u00a0"')],
    ['spaces around an index', SAMPLE.replace('[1]', ' [ 1 ]')],
    ["DOS's end-of-file mark", `${SAMPLE}\x1a`],
    ['a byte-order mark in each part', `\ufeff${SAMPLE}\ufeff${entries(['a', 'b'])}`],
    ['a header that says UTF-16', SAMPLE.replace('UTF-8', 'UTF-16')],
    ['a comment in Latin-1', bytesOf(latin1('# Jörg\n'), SAMPLE)],
    ['a comment in Latin-1 after a text', bytesOf(SAMPLE.trim(), latin1(' # Jörg'))],
    ['a comment that names a charset', `# Content-Type: text/plain; charset=KOI8-R\n${SAMPLE}`],
    ['a fuzzy entry in Latin-1', bytesOf(SAMPLE, latin1(`#, fuzzy\n${entries(['Size', 'Größe'])}`))],
    ['a fuzzy obsolete entry', SAMPLE.replace('#:', '#, fuzzy\n#~ msgid "a"\n#~ msgstr "b"\n\n#:')],
    [
      'letters as escapes',
      SAMPLE.replace('"Öffnen"', String.raw`"\303"` + '\n' + String.raw`"\x96" "ffnen"`),
    ],
    ...['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'].flatMap((charset) => [
      [charset, iconv.encode(SAMPLE, charset)],
      [`${charset} and its mark`, iconv.encode(SAMPLE, charset, { addBOM: true })],
    ]),
  ])('with %s', async (_, content) => {
    const warnings = watchWarnings();
    expect(answersOf(open(folderWith({ 'de.po': content }), 'de'))).toEqual(EXPECTED);
    expect(await warnings()).toEqual([]);
  });

  test.each(['Texts (copy 2)', 'été-翻訳'])('in the folder %s', (name) => {
    expect(answersOf(open(join(folderWith({ [`${name}/de.po`]: SAMPLE }), name), 'de'))).toEqual(EXPECTED);
  });
});

test.runIf(spawnSync('msgfmt', ['--version']).status === 0)(
  'a .mo has formats that depend on the system',
  () => {
    const pairs = [
      ['%d left', '%Id مانده'],
      ['%<PRIu64> bytes', '%<PRIu64> بایت'],
    ];
    const folder = folderWith({
      'source.txt': header() + pairs.map((pair) => `#, c-format\n${entries(pair)}`).join('\n'),
    });
    expect(spawnSync('msgfmt', ['-o', 'fa.mo', 'source.txt'], { cwd: folder }).status).toBe(0);
    const translate = gettextTranslator('app', folder)('fa');
    expect(pairs.map(([id]) => [id, translate(id, {})])).toEqual(pairs);
  },
);
