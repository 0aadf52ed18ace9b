// iconv-lite decodes a catalog, since TextDecoder lacks some code pages. An editor saves a catalog in its own charset and
// leaves the header as it was, so the header is checked against the bytes. A `raw` string has a character for each byte.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Windows has letters and quotes where these charsets have unused controls, and agrees with them in all the rest. */
const SUPERSETS = [
  ['ISO-8859-1', 'Windows-1252'],
  ['ISO-8859-9', 'Windows-1254'],
  ['ISO-8859-11', 'Windows-874'],
  ['TIS-620', 'Windows-874'],
] as const;
/** A few bytes of another charset can be valid UTF-8 by chance, as `Ні` is in CP1251. More than this are not. */
const CHANCE_BYTES = 8;

const bytesOf = (raw: string): Buffer => Buffer.from(raw, 'latin1');
const read = (raw: string, charset: string): string =>
  iconv.decode(bytesOf(raw), charset, { stripBOM: false });
const nonAscii = (text: string): string[] => text.match(/\P{ASCII}/gu) ?? [];
const isValid = (raw: string, charset: string): boolean =>
  charset === 'UTF-8' ? isUtf8(bytesOf(raw)) : !/[\ufffd\x80-\x9f]/.test(read(raw, charset));

/** The charset that a header names. */
export function declaredCharset(header: string): string {
  const name = /Content-Type:[^\n]*?charset\s*=\s*["']?([\w:.-]+)/i.exec(header)?.[1] ?? 'CHARSET';
  // A template has CHARSET. A header that could be read byte by byte is not in UTF-16 or UTF-32, whatever it says.
  return /^(charset|utf-?(8|16|32).*)$/i.test(name) ? 'UTF-8' : name;
}

/** A text file's bytes in UTF-8, if a byte-order mark or its zeros show it to be Unicode. That overrules a header. */
export function unicodeToUtf8(bytes: Buffer): Buffer | undefined {
  if (bytes.toString('utf8', 0, 3) === '\ufeff') return bytes.subarray(3);
  const start = bytes.subarray(0, 12);
  if (!start.includes(0)) return undefined;
  const charset = start.includes('\0\0\0') ? 'UTF-32' : 'UTF-16';
  const text = iconv.decode(bytes, charset);
  if (/\p{Surrogate}/u.test(text)) throw new Error(`it is not valid ${charset}. Save it as UTF-8.`);
  return Buffer.from(text);
}

/** In Shift JIS, Big5 and GBK the second byte of a letter may be that of a backslash. This doubles those in a .po. */
export function escapeTrailBytes(po: string): string {
  const uncommented = po.replace(/^[ \t]*#.*/gm, '');
  if (isValid(uncommented, 'UTF-8')) return po;
  const charset = declaredCharset(uncommented.replace(/"\s*\n\s*"/g, ''));
  if (!iconv.encodingExists(charset)) return po;
  return po.replace(/[\x80-\xff][^\n\\]*\\?/g, (raw) => {
    const isTrailByte = raw.endsWith('\\') && !read(raw, charset).endsWith('\\');
    return isTrailByte ? `${raw}\\` : raw;
  });
}

/** Whether this text, read as UTF-8, has letters of the very charset that it claims to be in. That is no chance. */
function hasLettersInUtf8(raw: string, charset: string): boolean {
  if (!isValid(raw, 'UTF-8')) return false;
  return nonAscii(read(raw, 'UTF-8')).some((letter) => {
    const own = iconv.encode(letter, charset);
    // Two bytes of UTF-8 are often one letter in Chinese, Japanese or Korean too.
    return iconv.decode(own, charset) === letter && own.length < Buffer.byteLength(letter);
  });
}

/** Whether the texts of a catalog that claims a legacy charset are all in UTF-8 instead. */
function areInUtf8(texts: readonly string[], charset: string): boolean {
  const raw = texts.join('\n');
  if (!isValid(raw, 'UTF-8')) return false;
  // Tools write ISO-8859-1 by default, and real text in it is hardly ever valid UTF-8.
  return charset === 'Windows-1252' || !isValid(raw, charset) || nonAscii(raw).length > CHANCE_BYTES;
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
  if (!iconv.encodingExists(declared))
    throw new Error(
      `its charset ${String(declared)} is unknown. Save it as UTF-8, and put charset=UTF-8 in its header.`,
    );
  const superset =
    SUPERSETS.find(([name]) => iconv.getCodec(name) === iconv.getCodec(declared))?.[1] ?? declared;
  const isAllUtf8 = declared === 'UTF-8' || areInUtf8(texts, superset);
  return (raw) => {
    if (nonAscii(raw).length === 0) return raw;
    const candidates = isAllUtf8 || hasLettersInUtf8(raw, superset) ? ['UTF-8'] : [declared, superset];
    const charset = candidates.find((candidate) => isValid(raw, candidate));
    if (charset && charset !== declared) onOther(charset);
    return charset && read(raw, charset);
  };
}
