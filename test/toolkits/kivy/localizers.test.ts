import { join } from 'node:path';
import { I18nError, Localizer, mappingTranslator } from 'async-gui/i18n';
import { KivyEngine } from 'async-gui/kivy';
import { describe, expect, onTestFinished, test } from 'vitest';
import { watchWarnings } from '../../support/catalogs.js';
import { track } from '../../support/engine.js';
import { squareFont } from '../../support/font-file.js';
import { folderWith } from '../../support/project.js';
import { clickIn, works } from '../../support/window.js';

const TABLE = {
  Open: { de: 'Öffnen' },
  'door|Open': { de: 'Offen' },
  file: { de: { one: 'Datei', other: 'Dateien' } },
};
const LABEL = `
Label:
    font_name: l.font_name
    text: l._("Open")
`;

function install(name, fonts = {}) {
  const loc = new Localizer({
    translatorFactory: mappingTranslator(TABLE),
    fontPicker: (lang) => fonts[lang],
  });
  const { dispose } = loc.install(name);
  onTestFinished(dispose);
  return { loc, dispose };
}

function open() {
  const engine = track((onError) => new KivyEngine({ onError }));
  const { Builder } = engine.python.import('kivy.lang');
  return { engine, load: (kv) => Builder.load_file(join(folderWith({ 'main.kv': kv }), 'main.kv')) };
}

describe.skipIf(!works('kivy'))('an installed localizer in a .kv file', () => {
  test.each(['before', 'after'])('follows the language, if installed %s the engine is made', (when) => {
    const file = join(folderWith({ 'square.ttf': squareFont('Square') }), 'square.ttf');
    const early = when === 'after' && open();
    const { loc } = install('l', { de: file, fr: 'DejaVu Serif' });
    const label = (early || open()).load(LABEL);
    const shown = ['en', 'de', 'fr', 'en'].map((lang) => ((loc.lang = lang), [label.text, label.font_name]));
    expect(shown).toEqual([
      ['Open', 'Roboto'],
      ['Öffnen', file],
      ['Open', 'DejaVu Serif'],
      ['Open', 'Roboto'],
    ]);
  });

  test('has plurals, contexts and the language, which a click sets', async () => {
    const { loc } = install('l');
    const { engine, load } = open();
    const button = load(`
Button:
    text: ' '.join([l.lang, l.ngettext('file', 'files', 2), l.pgettext('door', 'Open'), l.npgettext('', 'file', 'files', 1)])
    on_release: l.lang = 'de'
`);
    engine.window.add_widget(button);
    engine.toolkit.setProperty(engine.window, 'title', 'Languages');
    void engine.run();
    expect(button.text).toBe('en files Open file');
    await clickIn('Languages');
    await expect.poll(() => [loc.lang, button.text]).toEqual(['de', 'de Dateien Offen Datei']);
  });

  test('refuses a language whose font Kivy lacks', () => {
    const { loc } = install('l', { de: 'No Such Family' });
    const label = open().load(LABEL);
    expect(() => (loc.lang = 'de')).toThrow(I18nError);
    expect([loc.lang, label.text]).toEqual(['en', 'Open']);
  });

  test('is gone when it is disposed, and is there for the next engine', async () => {
    const first = install('l');
    const { engine, load } = open();
    const label = load(LABEL);
    first.dispose();
    first.loc.lang = 'de';
    expect(label.text).toBe('Open');
    expect(() => load(LABEL)).toThrow("name 'l' is not defined");
    const { loc } = install('l');
    await engine.close();
    loc.lang = 'de';
    expect(open().load(LABEL).text).toBe('Öffnen');
  });

  test("leaves Kivy's own names alone", async () => {
    const warnings = watchWarnings();
    install('dp');
    const { load } = open();
    expect(await warnings()).toEqual([expect.stringMatching(/^ASYNC_GUI_LOCALIZER_NOT_SHARED .*'dp'/)]);
    expect(load('Label:\n    width: dp(0)').width).toBe(0);
    for (const name of ['app', 'root']) {
      expect(() => install(name)).toThrow(I18nError);
      expect(() => Localizer.get(name)).toThrow(I18nError);
    }
  });
});
