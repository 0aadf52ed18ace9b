// Finding the catalog for a language, and the languages of the user.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { gettextTranslator, I18nError, Localizer, mappingTranslator, userLanguages } from 'async-gui/i18n';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { entries, open, watchWarnings } from '../support/catalogs.js';
import { folderWith, node, project } from '../support/project.js';
import { needsUnix } from '../support/skip.js';

describe('where catalogs are', () => {
  const catalogs = (...paths) =>
    folderWith(Object.fromEntries(paths.map((path) => [path, entries(['a', path])])));

  test.each([
    'pt_BR/LC_MESSAGES/app.po',
    'pt_BR.UTF-8/LC_MESSAGES/app.po',
    'pt-BR/app.po',
    'app/pt_BR.po',
    'app-pt_BR.po',
    'app_pt_BR.po',
    'app.pt-br.po',
    'pt_BR.po',
    'pt_BR.UTF-8.po',
    'PT.PO',
  ])('%s is found', async (path) => {
    const warnings = watchWarnings();
    expect([open(catalogs(path), 'pt_BR')._('a'), await warnings()]).toEqual([path, []]);
  });

  test('a file that names the domain comes first', () => {
    expect(open(catalogs('de.po', 'app-de.po', 'de/LC_MESSAGES/app.po'), 'de')._('a')).toBe(
      'de/LC_MESSAGES/app.po',
    );
    expect(open(catalogs('de.po', 'app-de.po'), 'de')._('a')).toBe('app-de.po');
  });

  test.each([
    [[]],
    [['de/LC_MESSAGES/other.po', 'de/other.po', 'other/de.po', 'other-de.po', 'de.other.po']],
    [['app.pot', 'app.po', 'messages.po']],
  ])('a domain with no catalog among %j gets one warning', async (paths) => {
    const [warnings, folder] = [watchWarnings(), catalogs(...paths)];
    expect(['de', 'fr'].map((lang) => open(folder, lang)._('a'))).toEqual(['a', 'a']);
    expect(await warnings()).toEqual([expect.stringMatching(/^ASYNC_GUI_NO_CATALOGS .*'app'/)]);
  });

  test('a language with no catalog gets none', async () => {
    const warnings = watchWarnings();
    expect([open(catalogs('de.po'), 'fr')._('a'), await warnings()]).toEqual(['a', []]);
  });
});

/** These two make a factory in which each language translates its ids to its own name. */
function inCatalogs(idsByLanguage) {
  const files = idsByLanguage.map(([name, ids]) => [`${name}.po`, entries(...ids.map((id) => [id, name]))]);
  return gettextTranslator('app', folderWith(Object.fromEntries(files)));
}

function inTable(idsByLanguage) {
  const table = {};
  for (const [name, ids] of idsByLanguage) for (const id of ids) table[id] = { ...table[id], [name]: name };
  return mappingTranslator(table);
}

describe.each([
  ['catalogs', inCatalogs],
  ['a table', inTable],
])('the language is matched with %s', (_, makeFactory) => {
  test.each([
    // What is asked for, the languages that are used in order, and those that are not.
    ['de_DE.UTF-8@euro', 'de_DE@euro de@euro de_DE de', 'de_AT'],
    ['de_DE@euro.UTF-8', 'de_DE de', 'de@hebrew'],
    ['de-DE-u-co-phonebk', 'de_DE de', 'fr'],
    ['de_DE@rg=chzzzz', 'de_DE de', 'de_CH'],
    ['de', 'de_DE', 'de_AT'],
    ['pt', 'pt', 'pt_BR pt_PT'],
    ['pt_PT', 'pt', 'pt_BR'],
    ['de_AT:fr::es', 'de_AT de fr es', 'it'],
    ['de:en_GB:fr', 'de en_GB en', 'fr'],
    ['de:C:fr', 'de', 'fr'],
    ['zh-Hans', 'zh_Hans zh_CN zh zh_SG', 'zh_TW zh_Hant'],
    ['zh-Hant', 'zh_Hant zh_TW zh_HK zh', 'zh_CN'],
    ['zh-Hans-HK', 'zh_CN', 'zh_HK zh_TW'],
    ['zh-Hant-HK', 'zh_HK zh_Hant zh_TW', 'zh_CN'],
    ['zh_CN.UTF-8', 'zh_CN zh-Hans', 'zh-Hant'],
    ['zh_TW', 'zh-Hant-TW zh-Hant zh', 'zh-Hans zh_CN'],
    ['zh_HK', 'zh_TW', 'zh_CN'],
    ['zh', 'zh_CN', 'zh_TW'],
    ['sr_RS@latin', 'sr_RS@latin sr@latin sr_RS sr', 'sr@ije'],
    ['sr-Latn-RS', 'sr@latin sr', 'sr-Cyrl'],
    ['sr@latin', 'sr-Latn sr', 'sr-Cyrl'],
    ['sr_RS', 'sr-Cyrl sr', 'sr@latin'],
    ['uz-Cyrl-UZ', 'uz@cyrillic uz', 'uz-Latn'],
    ['ca-ES-valencia', 'ca@valencia ca', 'es'],
    ['es-419', 'es_419 es', 'es_ES'],
    ['nb-NO', 'nb no', 'nn'],
    ['he-IL', 'iw', 'yi'],
    ['fil-PH', 'tl', 'fi'],
  ])('%s uses %s, and not %s', (lang, used, unused) => {
    const names = `${used} ${unused}`.split(' ');
    // Each has one message more than the one before, so the nth message shows the nth choice.
    const ids = names.map((__, index) => `#${index}`);
    const translatorFactory = makeFactory(names.map((name, index) => [name, ids.slice(0, index + 1)]));
    const loc = new Localizer({ lang, translatorFactory, fontPicker: () => undefined });
    expect(ids.map((id) => loc._(id))).toEqual(
      names.map((name, index) => (index < used.split(' ').length ? name : ids[index])),
    );
  });
});

describe('a list of languages', () => {
  const translatorFactory = mappingTranslator({ Open: { de: 'Öffnen', ja: '開く' } });
  const localizer = (lang, options) =>
    new Localizer({ lang, translatorFactory, fontPicker: (one) => `Font ${one}`, ...options });

  test.each([
    [['fr', 'ja', 'de'], '開く', 'Font ja'],
    [['fr', 'en-US', 'de'], 'Open', 'Font en-US'],
    [['fr', 'it'], 'Open', 'Font fr'],
  ])('%j gives %s in %s', (list, text, font) => {
    const loc = localizer(list);
    expect([loc.lang, loc._('Open'), loc.fontName]).toEqual([list.join(':'), text, font]);
  });

  test('ends at the language of the ids', () => {
    const texts = ['en:de', 'fr_CA:de'].map((lang) => localizer(lang, { sourceLang: 'fr' })._('Open'));
    expect(texts).toEqual(['Öffnen', 'Open']);
  });

  test("gives a program's own factory one language at a time", () => {
    const loc = localizer('fr:de', {
      translatorFactory: (lang) => (id) => (id === lang ? 'found' : undefined),
    });
    expect(['fr', 'de', 'it'].map((id) => loc._(id))).toEqual(['found', 'found', 'it']);
  });

  test('is checked', () => {
    for (const list of [[], ['de', 5]]) expect(() => localizer(list)).toThrow('a list of strings');
    for (const list of [':', 'de:../x']) expect(() => localizer(list)).toThrow(I18nError);
  });
});

describe('userLanguages()', () => {
  const UNSET = { LANGUAGE: '', LC_ALL: '', LC_MESSAGES: '', LANG: '' };
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    [{ LANGUAGE: 'de_AT:de::en:de', LANG: 'fr_FR.UTF-8' }, ['de_AT', 'de', 'en']],
    [{ LANGUAGE: 'de', LANG: 'C.UTF-8' }, ['de']],
    [{ LANGUAGE: 'de', LC_ALL: 'C', LANG: 'fr_FR' }, ['en']],
    [{ LC_ALL: 'ja_JP.eucJP', LC_MESSAGES: 'de_DE', LANG: 'fr_FR' }, ['ja_JP']],
    [{ LC_MESSAGES: 'sr_RS.UTF-8@latin', LANG: 'fr_FR' }, ['sr_RS@latin']],
    [{ LANGUAGE: '../x', LANG: 'fr_FR.UTF-8' }, ['fr_FR']],
    [{ LANG: 'C.UTF-8' }, ['en']],
  ])('with %j gives %j', (env, expected) => {
    for (const [name, value] of Object.entries({ ...UNSET, ...env })) vi.stubEnv(name, value);
    expect(userLanguages()).toEqual(expected);
  });

  test("with no variable gives the system's choice, or English", () => {
    for (const [name, value] of Object.entries(UNSET)) vi.stubEnv(name, value);
    expect(userLanguages().join()).toMatch(process.platform === 'linux' ? /^en$/ : /^[a-z]{2,3}\b/);
  });

  test.each([
    ['darwin', 'defaults', '(\n    "zh-Hans-CN",\n    en\n)', 'zh-Hans-CN,en'],
    [
      'win32',
      'System32/reg.exe',
      'HKEY_CURRENT_USER\r\n    Languages    REG_MULTI_SZ    de-DE\\0ja\r\n',
      'de-DE,ja',
    ],
  ])('reads the list that %s prints', async (platform, command, printed, expected) => {
    needsUnix('a shell script');
    const system = folderWith({ [command]: `#!/bin/sh\nprintf %s '${printed}'` });
    chmodSync(join(system, command), 0o755);
    const source = `import { userLanguages } from 'async-gui/i18n';
      Object.defineProperty(process, 'platform', { value: '${platform}' });
      console.log(userLanguages().join());`;
    const folder = project({ 'main.js': source }, { packages: ['iconv-lite'] });
    const result = await node(folder, ['main.js'], { ...UNSET, PATH: system, SystemRoot: system });
    expect(result).toEqual({ code: 0, stdout: `${expected}\n`, stderr: '' });
  });
});
