import { spawnSync } from 'node:child_process';
import { I18nError, Localizer, mappingTranslator } from 'async-gui/i18n';
import { describe, expect, test } from 'vitest';
import { manual } from '../support/engine.js';
import { skipUnless } from '../support/skip.js';

const TABLE = {
  greeting: { en: 'Hello', ja: 'こんにちは', pt: 'Olá', 'pt-BR': 'Oi', zh_TW: '你好' },
  bye: { pt: 'Adeus', pt_BR: '' },
  'menu|Open': { ja: '開く' },
  file: { ru: { one: 'файл', few: 'файла', other: 'файлов' }, ja: 'ファイル' },
};
const fontPicker = (lang) => ({ ja: 'Mincho' })[lang];
const localizer = (options) =>
  new Localizer({ translatorFactory: mappingTranslator(TABLE), fontPicker, ...options });

describe('with a table', () => {
  test.each(['pt-BR', 'pt_BR.UTF-8', 'PT_br'])('%s finds pt_BR, then pt, then the id', (lang) => {
    const { _ } = localizer({ lang });
    expect(['greeting', 'bye', 'other', 'constructor'].map((id) => _(id))).toEqual([
      'Oi',
      'Adeus',
      'other',
      'constructor',
    ]);
  });

  test('contexts, plurals and scripts', () => {
    const loc = localizer({ lang: 'ja' });
    const forms = () => [1, 2, 5, 21].map((n) => loc.ngettext('file', 'files', n)).join(' ');
    expect([loc.pgettext('menu', 'Open'), loc._('Open'), loc.pgettext('door', 'Open')]).toEqual([
      '開く',
      'Open',
      'Open',
    ]);
    loc.lang = 'ru';
    expect(forms()).toBe('файл файла файлов файл');
    loc.lang = 'de';
    expect(forms()).toBe('file files files files');
    loc.lang = 'zh-Hant-TW';
    expect(loc._('greeting')).toBe('你好');
  });

  test('bad input is named', () => {
    expect(() => mappingTranslator({ a: 'text' })).toThrow("The entry 'a'");
    expect(() => mappingTranslator({ a: { ja: 5 } })).toThrow("'ja' of 'a'");
    expect(() => localizer({ language: 'ja' })).toThrow('no option "language"');
    expect(() => localizer().ngettext('a', 'b')).toThrow('count');
    expect(() => localizer({ translatorFactory: () => 'no' })).toThrow('translatorFactory returns');
  });
});

describe('bind', () => {
  const label = (engine = manual()) => engine.createWidget({ text: '', font: 'Own' });

  test('updates the text and the font, and gives the font back', () => {
    const [loc, widget] = [localizer(), label()];
    loc.bind(widget, 'text', 'greeting');
    const shown = ['en', 'ja', 'pt'].map((lang) => ((loc.lang = lang), `${widget.text} ${widget.font}`));
    expect(shown).toEqual(['Hello Own', 'こんにちは Mincho', 'Olá Own']);
  });

  test('ends with the widget, its engine, its handle, or a new binding', async () => {
    const [loc, closing] = [localizer(), manual()];
    const widgets = [label(), label(closing), label(), label()];
    const handles = widgets.map((widget) => loc.bind(widget, 'text', 'greeting'));
    widgets[0].destroy();
    await closing.close();
    handles[2].dispose();
    loc.bind(widgets[3], 'text', ({ _ }) => `${_('bye')}!`);
    handles[3].dispose();
    loc.lang = 'pt';
    expect(widgets.map(({ text }) => text)).toEqual(['Hello', 'Hello', 'Hello', 'Adeus!']);
  });

  test('a listener that throws keeps no other from its turn', () => {
    const [loc, widget] = [localizer(), label()];
    loc.onChange(() => JSON.parse(''));
    loc.bind(widget, 'text', 'greeting');
    expect(() => (loc.lang = 'pt')).toThrow(SyntaxError);
    expect(widget.text).toBe('Olá');
    expect(() => loc.bind(widget, 'txet', 'greeting')).toThrow('txet');
  });
});

test('install() gives it a name, once', () => {
  const loc = localizer();
  const name = loc.install('l');
  expect(Localizer.get('l')).toBe(loc);
  expect(() => localizer().install('l')).toThrow(I18nError);
  name.dispose();
  expect(() => Localizer.get('l')).toThrow(I18nError);
});

describe.runIf(process.platform === 'linux')('the default font', () => {
  function familiesFor(tag) {
    const { stdout } = spawnSync('fc-list', ['--format', '%{family[0]}\n', `:lang=${tag}`], {
      encoding: 'utf8',
    });
    skipUnless(stdout, `A font for ${tag}`);
    return stdout.split('\n').filter(Boolean);
  }

  test.each([
    ['en_US.UTF-8', 'en'],
    ['ja-JP', 'ja'],
    ['ru', 'ru'],
    ['ar', 'ar'],
    ['zh-Hant', 'zh-tw'],
  ])('for %s is installed, and covers %s', (lang, tag) => {
    expect(familiesFor(tag)).toContain(new Localizer({ lang }).fontName);
  });

  test('has digits and Latin letters too, if such a one is installed', () => {
    expect(familiesFor('ja|en')).toContain(new Localizer({ lang: 'ja' }).fontName);
  });

  test('is none where no font covers the language', () => {
    expect(['tlh', 'x:file=/', 'constructor'].map((lang) => new Localizer({ lang }).fontName)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});
