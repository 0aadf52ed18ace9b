// The system's fonts, for the toolkits that cannot load a font file themselves.
import { loadKoffi } from './ffi.js';

const FR_PRIVATE = 0x10;
const SCOPE_PROCESS = 1;
const [FC_MATCH, FC_NO_ID, FC_WEAK] = [0, 3, 0];
/** Names that ask for a kind of font, and that any font may answer. */
const GENERIC = /^(sans|sans[- ]serif|serif|mono|monospace|cursive|fantasy|system-ui)$/i;

export const usesFontconfig: boolean = process.platform !== 'win32' && process.platform !== 'darwin';

type Call = (...args: unknown[]) => unknown;

function fontconfig(declaration: string): Call {
  return loadKoffi().load('libfontconfig.so.1').func(declaration) as Call;
}

/** Adds a font for this process alone. Says whether the system took it. */
export function addFontFile(file: string): boolean {
  const koffi = loadKoffi();
  if (usesFontconfig) return fontconfig('int FcConfigAppFontAddFile(void *, str)')(null, file) !== 0;
  if (process.platform === 'win32') {
    const add = koffi.load('gdi32.dll').func('int __stdcall AddFontResourceExW(str16, uint, void *)');
    return add(file, FR_PRIVATE, null) !== 0;
  }
  const [foundation, text] = ['CoreFoundation', 'CoreText'].map((name) =>
    koffi.load(`/System/Library/Frameworks/${name}.framework/${name}`),
  );
  const toUrl = foundation!.func('void *CFURLCreateFromFileSystemRepresentation(void *, str, long, bool)');
  const url: unknown = toUrl(null, file, Buffer.byteLength(file), false);
  // It also fails for a font that is there already, so the toolkit's list of families has the last word.
  text!.func('bool CTFontManagerRegisterFontsForURL(void *, uint, void *)')(url, SCOPE_PROCESS, null);
  foundation!.func('void CFRelease(void *)')(url);
  return true;
}

/** The hook `loadFont` for what draws with Pango over fontconfig, as GTK and wx do on Linux. */
export function loadPangoFont(family: string, file: string | undefined): string | undefined {
  if (file !== undefined) {
    if (!addFontFile(file)) return undefined;
    // Pango keeps the list of fonts that it has read.
    const koffi = loadKoffi();
    const map: unknown = koffi
      .load('libpangocairo-1.0.so.0')
      .func('void *pango_cairo_font_map_get_default()')();
    koffi.load('libpangoft2-1.0.so.0').func('void pango_fc_font_map_config_changed(void *)')(map);
  }
  return fontconfigHas(family) ? family : undefined;
}

export function isAmong(families: readonly string[], family: string): boolean {
  return families.some((one) => one.toLowerCase() === family.toLowerCase());
}

/**
 * Whether fontconfig has this family, or one that is set up to stand for it, as Liberation Sans is for Arial. Toolkits
 * list neither such names nor a font's second name, though they draw with them.
 */
export function fontconfigHas(family: string): boolean {
  if (!usesFontconfig || family.includes('\0')) return false;
  if (GENERIC.test(family)) return true;
  return withPattern(family, (pattern) => {
    fontconfig('int FcConfigSubstitute(void *, void *, int)')(null, pattern, FC_MATCH);
    const getName = fontconfig('int FcPatternGetString(void *, str, int, _Out_ str *)');
    const getBinding = fontconfig('int FcPatternGetWithBinding(void *, str, int, void *, int *)');
    const [name, value, binding] = [[''], Buffer.alloc(16), new Int32Array(1)];
    // The fonts that it would merely fall back on are bound weakly.
    for (let index = 0; getBinding(pattern, 'family', index, value, binding) !== FC_NO_ID; index++) {
      if (getName(pattern, 'family', index, name) !== FC_MATCH) break;
      if (binding[0] !== FC_WEAK && isInstalled(name[0]!)) return true;
    }
    return false;
  });
}

function isInstalled(family: string): boolean {
  return withPattern(family, (pattern) => {
    const fonts = fontconfig('void *FcFontList(void *, void *, void *)')(null, pattern, null);
    const count = loadKoffi().decode(fonts, 'int') as number;
    fontconfig('void FcFontSetDestroy(void *)')(fonts);
    return count > 0;
  });
}

function withPattern(family: string, use: (pattern: unknown) => boolean): boolean {
  const pattern = fontconfig('void *FcPatternCreate()')();
  try {
    fontconfig('int FcPatternAddString(void *, str, str)')(pattern, 'family', family);
    return use(pattern);
  } finally {
    fontconfig('void FcPatternDestroy(void *)')(pattern);
  }
}
