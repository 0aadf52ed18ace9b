// The names of keys are Playwright's, which are those of the web.
import { InvalidArgumentError, show } from '../../util/errors.js';
import type { Key, NamedKey } from './desktop.js';

const key = (keysym: number, virtualKey: number): NamedKey => ({ keysym, virtualKey });

export const SHIFT: NamedKey = key(0xffe1, 0x10);
export const ESCAPE: NamedKey = key(0xff1b, 0x1b);
const CONTROL = key(0xffe3, 0x11);

const NAMED = new Map<string, Key>([
  ['Shift', SHIFT],
  ['Control', CONTROL],
  ['ControlOrMeta', CONTROL],
  ['Alt', key(0xffe9, 0x12)],
  ['Meta', key(0xffeb, 0x5b)],
  ['Enter', key(0xff0d, 0x0d)],
  ['Tab', key(0xff09, 0x09)],
  ['Escape', ESCAPE],
  ['Space', ' '],
  ['Backspace', key(0xff08, 0x08)],
  ['Delete', key(0xffff, 0x2e)],
  ['Insert', key(0xff63, 0x2d)],
  ['Home', key(0xff50, 0x24)],
  ['End', key(0xff57, 0x23)],
  ['PageUp', key(0xff55, 0x21)],
  ['PageDown', key(0xff56, 0x22)],
  ['ArrowLeft', key(0xff51, 0x25)],
  ['ArrowUp', key(0xff52, 0x26)],
  ['ArrowRight', key(0xff53, 0x27)],
  ['ArrowDown', key(0xff54, 0x28)],
  ['ContextMenu', key(0xff67, 0x5d)],
  ...Array.from({ length: 12 }, (_, n): [string, Key] => [`F${n + 1}`, key(0xffbe + n, 0x70 + n)]),
]);

export function keyNamed(name: string): Key {
  const known = NAMED.get(name) ?? /^(?:Key(?=[A-Z])|Digit(?=\d))(.)$/.exec(name)?.[1]?.toLowerCase();
  if (known) return known;
  if (Array.from(name).length === 1) return keysToType(name)[0]!;
  throw new InvalidArgumentError(
    `There is no key named ${show(name)}. Give one character, or one of these: ${[...NAMED.keys()].join(', ')}.`,
  );
}

/** The keys of a shortcut such as `Control+Shift+S`. There, as in a menu, a capital letter does not stand for Shift. */
export function keysOfShortcut(shortcut: string): Key[] {
  const keys = shortcut.split(/(?<=[^+])\+(?=.)/s).map(keyNamed);
  return keys.map((one) =>
    keys.length > 1 && typeof one === 'string' && /[A-Z]/.test(one) ? one.toLowerCase() : one,
  );
}

export function keysToType(text: string): Key[] {
  return Array.from(text.replaceAll(/\r\n?/g, '\n'), (character) => {
    if (character === '\n' || character === '\t') return NAMED.get(character === '\n' ? 'Enter' : 'Tab')!;
    if (!/[\p{Cc}\p{Cs}]/u.test(character)) return character;
    throw new InvalidArgumentError(`No key types ${JSON.stringify(character)}. Leave it out of the text.`);
  });
}
