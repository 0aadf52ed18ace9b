import { Job } from '../../core/runtime/job.js';
import { isPlainObject } from '../../util/check.js';
import { InvalidArgumentError, show } from '../../util/errors.js';
import type { Pointer } from '../native/ffi.js';
import type { Library } from './library.js';

/** What can be passed to Tcl as one word. An array is a list, and bytes are binary data. */
export type TclValue = string | number | bigint | boolean | Uint8Array | Named | readonly TclValue[];

/** Options by name: `{ text: 'a' }` stands for the words `-text a`. */
export type TclOptions = { readonly [name: string]: TclValue | undefined };

/** A function that Tk calls, with what Tk passes as strings. */
export type Callback = (...args: string[]) => unknown;

/** A widget, variable or command. As a word, it stands for its name. */
export abstract class Named {
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  /** The name by which Tcl knows it. For a widget, its path. */
  get name(): string {
    return this.#name;
  }

  /** @internal Marks it as more than data, so that a task refuses it. */
  get [Symbol.toStringTag](): string {
    return this.constructor.name;
  }

  /** Gives the name. */
  toString(): string {
    return this.name;
  }
}

/** Spells out each options object among the words. */
export function expandOptions(words: readonly unknown[]): unknown[] {
  return words.flatMap((word) =>
    isPlainObject(word)
      ? Object.entries(word).flatMap(([name, value]) => (value === undefined ? [] : [`-${name}`, value]))
      : [word],
  );
}

export function isTclValue(value: unknown): value is TclValue {
  if (Array.isArray(value)) return Array.from(value).every(isTclValue);
  return (
    ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ||
    value instanceof Uint8Array ||
    value instanceof Named
  );
}

/** Comes before any Tcl object is made, since one that is never handed to Tcl is never freed. */
export function checkWords(words: readonly unknown[]): asserts words is TclValue[] {
  const index = words.findIndex((word) => !isTclValue(word));
  if (index < 0) return;
  const before = words[index - 1];
  const place =
    typeof before === 'string' && before.startsWith('-')
      ? `The option "${before.slice(1)}"`
      : `Word ${index + 1}`;
  const advice =
    words[index] instanceof Job
      ? 'Pass the handler itself, without calling it.'
      : 'Tcl takes strings, numbers, booleans, bytes, widgets, variables, commands, and arrays of these.';
  throw new InvalidArgumentError(
    `${place} of the Tcl command ${show(String(words[0]))} is ${show(words[index])}. ${advice}`,
  );
}

/** Whether it is a command whose words Tk hands to other programs with the bytes that Tcl holds them in. */
export function leavesAsUtf8(command: TclValue): boolean {
  if (!Array.isArray(command)) return false;
  const [name, verb] = command as unknown[];
  return name === 'wm' ? verb === 'title' || verb === 'iconname' : name === 'clipboard' && verb === 'append';
}

/** With `asUtf8`, a character above U+FFFF takes four bytes, and not two halves of three. */
export function toObject(library: Library, value: TclValue, asUtf8 = false): Pointer {
  if (value instanceof Uint8Array) return library.newBytes(value, value.length);
  if (Array.isArray(value))
    return library.newList(
      value.length,
      value.map((item: TclValue) => toObject(library, item, asUtf8)),
    );
  const text = typeof value === 'boolean' ? String(Number(value)) : String(value);
  if ((asUtf8 || !library.isVersion8) && !/[\0\p{Surrogate}]/u.test(text)) return library.newUtf8(text, -1);
  if (library.isVersion8) return library.newString(Buffer.from(text, 'utf16le'), text.length);
  const units = Uint32Array.from(text, (character) => character.codePointAt(0)!);
  return library.newString(units, units.length);
}

/** Tcl's text is UTF-8, but with NUL as two bytes, and in Tcl 8 characters above U+FFFF as two halves of three. */
export function toText(library: Library, object: Pointer): string {
  const bytes = library.textOf(object);
  let text = '';
  let from = 0;
  if (bytes.includes(0xc0) || bytes.includes(0xed)) {
    for (let at = 0; at < bytes.length; at++) {
      const isNul = bytes[at] === 0xc0;
      if (!isNul && bytes[at] !== 0xed) continue;
      const unit = isNul ? 0 : 0xd000 | ((bytes[at + 1]! & 0x3f) << 6) | (bytes[at + 2]! & 0x3f);
      text += bytes.toString('utf8', from, at) + String.fromCharCode(unit);
      from = at + (isNul ? 2 : 3);
    }
  }
  return text + bytes.toString('utf8', from);
}
