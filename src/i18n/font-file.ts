// Checks a TrueType or OpenType file, and finds its family. Some toolkits take a broken file without a word.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { I18nError } from './errors.js';

const SIGNATURES = new Set(['\0\x01\0\0', 'OTTO', 'true']);
const COLLECTION = 'ttcf';
const NEEDED_TABLES = ['cmap', 'head', 'hhea', 'hmtx', 'maxp', 'name'];
/** The name that tells a condensed or a light font from its relatives. */
const FAMILY_NAME = 1;
const MACINTOSH = 1;
const US_ENGLISH = 0x409;

type Read = (start: number, length: number) => Buffer;

/** The family of the font, or of the first in a collection. Throws an `I18nError` that says what is wrong with the file. */
export function readFontFamily(file: string): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return familyIn(readNameTable(descriptor));
  } catch (cause) {
    throw new I18nError(`The font ${file} cannot be used: ${(cause as Error).message}`, { cause });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** It reads only what it needs, since a font for Chinese has tens of megabytes. */
function readNameTable(descriptor: number): Buffer {
  const { size } = fstatSync(descriptor);
  const reach = (end: number): void => {
    if (end > size) throw new Error('it is cut short. Copy or download the file again.');
  };
  const read: Read = (start, length) => {
    reach(start + length);
    const bytes = Buffer.alloc(length);
    readSync(descriptor, bytes, 0, length, start);
    return bytes;
  };
  const start = read(0, 4).toString('latin1') === COLLECTION ? read(12, 4).readUInt32BE() : 0;
  if (!SIGNATURES.has(read(start, 4).toString('latin1')))
    throw new Error('it is not a TrueType or OpenType font. Give a .ttf, .otf or .ttc file.');

  const directory = read(start + 12, 16 * read(start + 4, 2).readUInt16BE());
  const tables = new Map<string, [start: number, length: number]>();
  for (let at = 0; at < directory.length; at += 16) {
    const [offset, length] = [directory.readUInt32BE(at + 8), directory.readUInt32BE(at + 12)];
    reach(offset + length);
    tables.set(directory.toString('latin1', at, at + 4), [offset, length]);
  }
  const missing = NEEDED_TABLES.find((tag) => !tables.has(tag));
  if (missing) throw new Error(`it is damaged, and has no ${missing} table.`);
  return read(...tables.get('name')!);
}

function familyIn(table: Buffer): string {
  const numberAt = (at: number): number => (at + 2 <= table.length ? table.readUInt16BE(at) : 0);
  const names: string[] = [];
  for (let at = 6; at < 6 + 12 * numberAt(2); at += 12) {
    if (numberAt(at + 6) !== FAMILY_NAME) continue;
    const start = numberAt(4) + numberAt(at + 10);
    const bytes = table.subarray(start, start + numberAt(at + 8));
    const name = new TextDecoder(numberAt(at) === MACINTOSH ? 'latin1' : 'utf-16be').decode(bytes);
    if (numberAt(at + 4) === US_ENGLISH) names.unshift(name);
    else names.push(name);
  }
  const family = names.find(Boolean);
  if (!family) throw new Error('it has no family name. Use another font file.');
  return family;
}
