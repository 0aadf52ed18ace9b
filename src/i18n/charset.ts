// An editor saves a catalog in its own charset and leaves the header as it was, so the header is checked against the
// bytes. These come as strings with one character for each byte. TextDecoder is not used: it lacks some code pages.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Windows has letters and quotes where these have unused controls, and agrees with them in all the rest. */
const SUPERSETS: [RegExp, string][] = [
  [/^(iso.?8859.?1|latin.?1)$/i, 'Windows-1252'],
  [/^(iso.?8859.?9|latin.?5)$/i, 'Windows-1254'],
  [/^(iso.?8859.?11|tis.?620)$/i, 'Windows-874'],
];
/** A few bytes of another charset can be valid UTF-8 by chance, as `Ні` is in CP1251. More than this are not. */
const CHANCE_BYTES = 8;
const HIGH_BYTES = Array.from({ length: 128 }, (_, index) => String.fromCharCode(128 + index));

const bytesOf = (raw: string): Buffer => Buffer.from(raw, 'latin1');
const read = (raw: string, charset: string): string =>
  charset === 'UTF-8' ? bytesOf(raw).toString() : iconv.decode(bytesOf(raw), charset, { stripBOM: false });
const isAscii = (raw: string): boolean => !/[\x80-\xff]/.test(raw);
const isValid = (raw: string, charset: string): boolean =>
  charset === 'UTF-8' ? isUtf8(bytesOf(raw)) : !/[\ufffd\x80-\x9f]/.test(read(raw, charset));
const supersetOf = (charset: string): string =>
  SUPERSETS.find(([name]) => name.test(charset))?.[1] ?? charset;

/** The charset that a header names. Throws if it is unknown. */
export function declaredCharset(header: string): string {
  const name = /Content-Type:[^\n]*?charset\s*=\s*["']?([\w:.-]+)/i.exec(header)?.[1] ?? 'CHARSET';
  // A template has CHARSET. A header that could be read byte by byte is not in UTF-16 or UTF-32, whatever it says.
  if (/^(charset|utf-?(8|16|32).*)$/i.test(name)) return 'UTF-8';
  if (iconv.encodingExists(name)) return name;
  throw new Error(
    `its charset ${String(name)} is unknown. Save it as UTF-8, and put charset=UTF-8 in its header.`,
  );
}

/** A text file's bytes in UTF-8, if a byte-order mark or its zeros show it to be Unicode. That overrules a header. */
export function unicodeToUtf8(bytes: Buffer): Buffer | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return bytes.subarray(3);
  const charset = Object.entries({
    'UTF-32LE': /^(fffe|(?!00)..00)0000/,
    'UTF-32BE': /^0000(feff|00(?!00))/,
    'UTF-16LE': /^(fffe|(?!00)..00)/,
    'UTF-16BE': /^(feff|00(?!00))/,
  }).find(([, pattern]) => pattern.test(start))?.[0];
  if (!charset) return undefined;
  const text = iconv.decode(bytes, charset);
  if (!/\p{Surrogate}/u.test(text)) return Buffer.from(text);
  throw new Error(`it is not valid ${charset}. Save it as UTF-8.`);
}

/** In Shift JIS, Big5 and GBK the second byte of a letter may be that of a backslash. This doubles those in a .po. */
export function escapeTrailBytes(po: string): string {
  const uncommented = po.replace(/^[ \t]*#.*/gm, '');
  const charset = /"Content-Type:[^\n]*?charset\s*=\s*([\w:.-]+)/i.exec(
    uncommented.replace(/"\s*\n\s*"(?!Content-Type)/gi, ''),
  )?.[1];
  if (!charset || /^utf/i.test(charset) || !iconv.encodingExists(charset)) return po;
  const leads = HIGH_BYTES.filter((byte) => read(byte, charset) === '\ufffd');
  if (!leads.some((lead) => read(`${lead}\\`, charset).length === 1) || isValid(uncommented, 'UTF-8'))
    return po;
  const letter = new RegExp(`[${leads.join('')}].`, 'g');
  return po.replace(letter, (pair) => (pair.endsWith('\\') ? `${pair}\\` : pair));
}

/** Whether this text, read as UTF-8, has letters of the very charset that it claims to be in. That is no chance. */
function hasLettersInUtf8(raw: string, charset: string): boolean {
  if (!isValid(raw, 'UTF-8')) return false;
  return (read(raw, 'UTF-8').match(/\P{ASCII}/gu) ?? []).some((letter) => {
    const own = iconv.encode(letter, charset);
    // Two bytes of UTF-8 are often one letter in Chinese, Japanese or Korean too.
    return iconv.decode(own, charset) === letter && own.length < Buffer.byteLength(letter);
  });
}

/** Whether the texts of a catalog that claims a legacy charset are all in UTF-8 instead. */
function areInUtf8(texts: readonly string[], charset: string): boolean {
  const foreign = texts.filter((raw) => !isAscii(raw));
  if (!foreign.every((raw) => isValid(raw, 'UTF-8'))) return false;
  // Tools write ISO-8859-1 by default, and real text in it is hardly ever valid UTF-8.
  if (charset === 'Windows-1252' || !foreign.every((raw) => isValid(raw, charset))) return true;
  return foreign.join('').replace(/\p{ASCII}/gu, '').length > CHANCE_BYTES;
}

/**
 * Makes the decoder for a catalog's texts. That gives nothing for a text that is not valid, and calls `onOther` when it
 * reads one in another charset than the declared one.
 */
export function createDecoder(
  declared: string,
  texts: readonly string[],
  onOther: (charset: string) => void,
): (raw: string) => string | undefined {
  const superset = supersetOf(declared);
  const isAllUtf8 = declared === 'UTF-8' || areInUtf8(texts, superset);
  return (raw) => {
    if (isAscii(raw)) return raw;
    const candidates = isAllUtf8 || hasLettersInUtf8(raw, superset) ? ['UTF-8'] : [declared, superset];
    const charset = candidates.find((candidate) => isValid(raw, candidate));
    if (charset && charset !== declared) onOther(charset);
    return charset && read(raw, charset);
  };
}
