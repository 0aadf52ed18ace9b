// Reads a .mo file, in either byte order.
import type { Entry } from './entry.js';

const MAGIC = 0x950412de;
const LAST_SEGMENT = 0xffffffff;
/** Where the file's header has each number. */
const AT = {
  revision: 4,
  count: 8,
  ids: 12,
  texts: 16,
  segments: 32,
  segmentedCount: 36,
  segmentedIds: 40,
  segmentedTexts: 44,
};

export function parseMo(bytes: Buffer): Entry[] {
  const reach = (end: number): void => {
    if (end > bytes.length) throw new Error('it is cut short. Make it again with msgfmt.');
  };
  const read = (at: number): number => {
    reach(at + 4);
    return bytes.readUInt32LE(0) === MAGIC ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  };
  if (read(0) !== MAGIC || read(AT.revision) >>> 16 > 1)
    throw new Error('it is not a .mo file. Make it with msgfmt.');

  const plain = (table: number, index: number): string => {
    const [length, start] = [read(read(table) + 8 * index), read(read(table) + 8 * index + 4)];
    reach(start + length + 1); // with its final NUL
    return bytes.toString('latin1', start, start + length);
  };
  // A format that depends on the system, such as %<PRIu64> or Persian's %Id, is stored in pieces.
  const segmented = (table: number, index: number): string => {
    let at = read(read(table) + 4 * index);
    let [start, text] = [read(at), ''];
    for (; ; at += 8) {
      const [length, segment] = [read(at + 4), read(at + 8)];
      reach(start + length);
      text += bytes.toString('latin1', start, (start += length));
      if (segment === LAST_SEGMENT) return text.slice(0, -1);
      const name = plain(AT.segments, segment).replace('\0', '');
      text += name === 'I' ? name : `<${name}>`;
    }
  };

  const entries: Entry[] = [];
  const add = (id: string, text: string): unknown =>
    entries.push({ key: id.split('\0')[0]!, forms: text.split('\0') });
  for (let index = 0; index < read(AT.count); index++) add(plain(AT.ids, index), plain(AT.texts, index));
  const segmentedCount = read(AT.revision) & 0xffff ? read(AT.segmentedCount) : 0;
  for (let index = 0; index < segmentedCount; index++)
    add(segmented(AT.segmentedIds, index), segmented(AT.segmentedTexts, index));
  return entries;
}
