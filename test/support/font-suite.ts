// A Localizer's fonts in a real toolkit.
import { join } from 'node:path';
import { I18nError, Localizer } from 'async-gui/i18n';
import { expect, test } from 'vitest';
import { track } from './engine.js';
import { squareFont } from './font-file.js';
import { folderWith } from './project.js';
import { pixelsOf } from './window.js';

const [WIDTH, HEIGHT] = [150, 130];

export function testFonts(name, kit, freshTitle) {
  const property = name.startsWith('gtk') ? 'label' : 'text';
  const isInk = (pixel) => (name === 'kivy' ? (pixel & 0xff) > 0xe0 : (pixel & 0xff) < 0x48);

  /** The first card says AAAA, in the font that `fonts` has for the language. */
  async function open(fonts) {
    const engine = track((onError) => kit.createEngine({ onError }));
    const title = freshTitle();
    const { cards, fontOf } = kit.openBoard(engine, title);
    void engine.run();
    const loc = new Localizer({ fontPicker: (lang) => fonts[lang] });
    loc.bind(cards[0], property, 'AAAA');
    await pixelsOf(title, 1, 1);
    // A border is a long line too, but not several in a row.
    const showsSquares = async () => {
      const ink = Array.from(await pixelsOf(title, WIDTH, HEIGHT), (pixel) => Number(isInk(pixel))).join('');
      return new RegExp(`(1{8}.{${WIDTH - 8}}){6}`).test(ink);
    };
    return { loc, showsSquares, font: () => fontOf(cards[0]) };
  }

  test('each font file is drawn with, and the widget gets its own font back', async () => {
    const files = {
      'a [b] $ö.ttf': squareFont('Square One'),
      'two.ttc': squareFont('Square Two', { inCollection: true }),
    };
    const folder = folderWith(files);
    const [de, fr] = Object.keys(files).map((file) => join(folder, file));
    const { loc, showsSquares } = await open({ de, fr });
    for (const lang of ['en', 'de', 'en', 'fr', 'en', 'de']) {
      loc.lang = lang;
      await expect.poll(showsSquares, { message: lang }).toBe(lang !== 'en');
    }
  });

  test('a font that cannot be used is named, and the language stays', async () => {
    const folder = folderWith({ 'bad.ttf': squareFont('Bad', { changes: { head: Buffer.alloc(4) } }) });
    const { loc, font } = await open({ de: 'No Such Family', fr: join(folder, 'bad.ttf') });
    const own = font();
    expect(() => (loc.lang = 'de')).toThrow("'No Such Family' cannot be used: it is not installed");
    expect(() => (loc.lang = 'fr')).toThrow('bad.ttf cannot be used');
    expect(() => (loc.lang = 'fr')).toThrow(I18nError);
    expect([loc.lang, font()]).toEqual(['en', own]);
  });

  test.runIf(process.platform === 'linux')(
    'an installed family, and a generic one, can be used',
    async () => {
      const { loc, font } = await open({ de: 'DejaVu Serif', fr: 'monospace' });
      loc.lang = 'de';
      await expect.poll(font).toBe('DejaVu Serif');
      loc.lang = 'fr';
      await expect.poll(font).toMatch(/mono/i);
    },
  );
}
