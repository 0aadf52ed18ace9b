// What a fontPicker gives, from its answer to the name that a toolkit's setFont() takes.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hook, type Toolkit } from '../engine/toolkit.js';
import { checkString } from '../util/check.js';
import { show } from '../util/errors.js';
import { getOrAdd } from '../util/get-or-add.js';
import { I18nError } from './errors.js';
import { readFontFamily } from './font-file.js';

export interface PickedFont {
  readonly family: string;
  /** An absolute path. */
  readonly file?: string;
  /** Set for the default picker's choice. The program did not ask for it, so a toolkit may do without. */
  readonly isOptional?: boolean;
}

const PATH = /[/\\]|\.(?:[ot]t[fc]|woff2?|pf[ab])$/i;
/** By the font's file or family. */
const loaded = new WeakMap<Toolkit, Map<string, string>>();

/** Throws if it is a file that is no font. */
export function toPickedFont(answer: string | URL | undefined): PickedFont | undefined {
  if (answer === undefined || answer === '') return undefined;
  if (!(answer instanceof URL)) checkString(answer, 'What a fontPicker returns');
  if (typeof answer === 'string' && !PATH.test(answer)) return { family: answer };
  const file = answer instanceof URL || answer.startsWith('file:') ? fileURLToPath(answer) : resolve(answer);
  return { family: readFontFamily(file), file };
}

/** Makes the font ready in a toolkit, and gives its name there. Throws if the toolkit cannot use it. */
export function loadFont(toolkit: Toolkit, font: PickedFont | undefined): string | undefined {
  if (!font || (!font.file && !toolkit.loadFont)) return font?.family;
  const { family, file, isOptional } = font;
  const names = getOrAdd(loaded, toolkit, () => new Map());
  const name = names.get(file ?? family) ?? hook(toolkit, 'loadFont', `The font file ${file}`)(family, file);
  if (name !== undefined) names.set(file ?? family, name);
  if (name !== undefined || isOptional) return name;
  throw new I18nError(
    file
      ? `The font ${file} cannot be used: the toolkit could not load it.`
      : `The font ${show(family)} cannot be used: it is not installed. Have the fontPicker give an installed family, or the path of a font file.`,
  );
}
