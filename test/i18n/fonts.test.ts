import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Engine, NotSupportedError } from 'async-gui';
import { I18nError, Localizer } from 'async-gui/i18n';
import { expect, test } from 'vitest';
import { manual, track } from '../support/engine.js';
import { squareFont } from '../support/font-file.js';
import { folderWith } from '../support/project.js';

const FONT = squareFont('Square');
const fileWith = (bytes, name = 'font.ttf') => join(folderWith({ [name]: bytes }), name);
const picking = (font) => new Localizer({ fontPicker: (lang) => (lang === 'ja' ? font : undefined) });

test.each([
  ['a path', (file) => file],
  ['a relative path', (file) => relative('.', file)],
  ['a URL', (file) => pathToFileURL(file)],
  ["a URL's text", (file) => pathToFileURL(file).href],
])('a font file is given as %s', (_, spell) => {
  const file = fileWith(FONT);
  const [loc, widget] = [picking(spell(file)), manual().createWidget({ text: '', font: 'Own' })];
  loc.bind(widget, 'text', 'Open');
  loc.lang = 'ja';
  expect([loc.fontName, widget.font]).toEqual([file, file]);
  loc.lang = 'en';
  expect([loc.fontName, widget.font]).toEqual([undefined, 'Own']);
});

test.each([
  ['ENOENT', () => 'missing.ttf'],
  ['ENOENT', () => 'fonts/missing'],
  ['EISDIR', () => join(fileWith(FONT), '..')],
  ['cut short', () => fileWith('')],
  ['cut short', () => fileWith(FONT.subarray(0, -8))],
  ['not a TrueType or OpenType font', () => fileWith('<html>Not found</html>')],
  ['not a TrueType or OpenType font', () => fileWith('wOF2 and so on', 'font.woff2')],
  ['no cmap table', () => fileWith(squareFont('Square', { changes: { cmap: undefined } }))],
  ['no family', () => fileWith(squareFont(''))],
])('a file that is no font is refused: %s', (reason, make) => {
  const loc = picking(make());
  expect(() => (loc.lang = 'ja')).toThrow(I18nError);
  expect(() => (loc.lang = 'ja')).toThrow(new RegExp(`The font .+ cannot be used: .*${reason}`));
  expect(loc.lang).toBe('en');
});

/** A widget of an adapter that has `setFont` and these hooks. */
function adapterWidget(hooks = {}) {
  const widget = { fonts: [] };
  class Adapter extends Engine {
    toolkit = {
      isWidget: (value) => value === widget,
      setProperty: Reflect.set,
      setFont: (_, family) => widget.fonts.push(family),
      ...hooks,
    };
  }
  track((onError) => new Adapter({ onError }));
  return widget;
}

test('an adapter with no loadFont gets families, and never a path', () => {
  const fonts = { de: 'Any Family', ja: fileWith(FONT) };
  const [loc, widget] = [new Localizer({ lang: 'de', fontPicker: (lang) => fonts[lang] }), adapterWidget()];
  const binding = loc.bind(widget, 'text', 'Open');
  expect(() => (loc.lang = 'ja')).toThrow(NotSupportedError);
  binding.dispose();
  loc.lang = 'ja';
  expect(() => loc.bind(widget, 'text', 'Open')).toThrow(/font\.ttf needs .* loadFont/);
  expect(widget.fonts).toEqual(['Any Family']);
});

test('loadFont gets a file once, with its family, and setFont gets what it gave', () => {
  const [file, asked] = [fileWith(FONT), []];
  const widget = adapterWidget({ loadFont: (...args) => (asked.push(args), 'Loaded') });
  const loc = picking(file);
  loc.bind(widget, 'text', 'Open');
  for (const lang of ['ja', 'ja']) loc.lang = lang;
  expect([asked, widget.fonts]).toEqual([[['Square', file]], [undefined, 'Loaded', 'Loaded']]);
});

test('a toolkit may do without the default font, which the program did not ask for', () => {
  const widget = adapterWidget({ loadFont: () => undefined });
  new Localizer().bind(widget, 'text', 'Open');
  expect(widget.fonts).toEqual([undefined]);
});
