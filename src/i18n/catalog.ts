// Reads .mo and .po files. gettext-parser does the parsing; around it is what it would let pass, or misread.
import { isUtf8 as isValidUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { mo, po, type Table } from 'gettext-parser';
import iconv from 'iconv-lite';
import { I18nError } from './errors.js';
import { parsePluralForms } from './plural-rule.js';
import { checkPoSyntax } from './po-syntax.js';
import type { Translator } from './translator.js';

const MAGIC = 0x950412de;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', v: '\v' };

export function readCatalog(file: string): Translator {
  try {
    const bytes = readFileSync(file);
    return toTranslator(file.endsWith('.mo') ? parseMo(bytes) : parsePo(bytes));
  } catch (cause) {
    throw new I18nError(`The catalog ${file} cannot be used: ${(cause as Error).message}`, { cause });
  }
}

function toTranslator({ headers, translations }: Table): Translator {
  const messages = new Map<string, readonly string[]>();
  for (const [context, entries] of Object.entries(translations)) {
    for (const { msgid, msgstr, comments } of Object.values(entries)) {
      // msgfmt leaves out the same ones.
      if ((msgid || context) && msgstr?.[0] && !/\bfuzzy\b/.test(comments?.flag ?? ''))
        messages.set(`${context}\x04${msgid}`, msgstr);
    }
  }
  const rule = headers?.['Plural-Forms'];
  // A template's placeholder is no rule.
  const formFor = parsePluralForms(!rule || rule.includes('EXPRESSION') ? undefined : rule);
  return (msgid, { context = '', count }) => {
    const forms = messages.get(`${context}\x04${msgid}`);
    return forms && (forms[count === undefined ? 0 : formFor(count)] ?? forms[0]);
  };
}

/** Gives a function that decodes in the charset that the header declares, and throws rather than guess. */
function decoderFor(header: string): (bytes: Buffer) => string {
  const declared = /Content-Type:[^\n]*?charset\s*=\s*([\w:.-]+)/i.exec(header)?.[1] ?? 'UTF-8';
  return strictDecoder(declared === 'CHARSET' ? 'UTF-8' : declared); // as a template has it
}

/** Not by TextDecoder, which lacks some code pages and misreads others. */
function strictDecoder(charset: string): (bytes: Buffer) => string {
  if (!iconv.encodingExists(charset))
    throw new Error(`its charset ${charset} is unknown. Save it as UTF-8, and say so in its header.`);
  const isUtf8 = /^utf-?8$/i.test(charset);
  return (bytes) => {
    const text = iconv.decode(bytes, charset);
    if (isUtf8 ? isValidUtf8(bytes) : !text.includes('\ufffd')) return text;
    throw new Error(`it is not valid ${charset}. Save it as that, or correct the charset in its header.`);
  };
}

function parseMo(bytes: Buffer): Table {
  const read = (at: number): number => {
    if (at + 4 > bytes.length) throw new Error('it is cut short. Make it again with msgfmt.');
    return bytes.readUInt32LE(0) === MAGIC ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  };
  if (read(0) !== MAGIC || read(4) >>> 16 > 1) throw new Error('it is not a .mo file. Make it with msgfmt.');
  const textAt = (table: number, index: number): Buffer => {
    const [length, start] = [read(read(table) + 8 * index), read(read(table) + 8 * index + 4)];
    read(Math.max(0, start + length - 3)); // with its final NUL
    return bytes.subarray(start, start + length);
  };
  const hasHeader = read(8) > 0 && textAt(12, 0).length === 0;
  const decode = decoderFor(hasHeader ? textAt(16, 0).toString('latin1') : '');
  for (let index = 0; index < read(8); index++) for (const table of [12, 16]) decode(textAt(table, index));
  return mo.parse(bytes, 'utf-8');
}

function parsePo(bytes: Buffer): Table {
  // A byte-order mark was put there by whatever saved the file last, so it overrules the header.
  const marked = Object.entries({ efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' }).find(([mark]) =>
    bytes.toString('hex', 0, 3).startsWith(mark),
  );
  const header = bytes
    .toString('latin1')
    .replace(/^#.*|"\s*\n\s*"/gm, '')
    .replaceAll('\\n', '\n');
  const decode = marked ? strictDecoder(marked[1]) : decoderFor(header);
  const text = decode(bytes).replace(/\r\n?/g, '\n');
  checkPoSyntax(text);
  return po.parse(`${expandEscapes(text, marked ? strictDecoder('utf-8') : decode)}\n`);
}

/** The parser knows only \n, \r and \t, and would read \101 as "101". */
function expandEscapes(text: string, decode: (bytes: Buffer) => string): string {
  return text.replace(
    /^#.*|((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\(.)/gm,
    (whole, codes?: string, letter = '') => {
      if (!codes) return ESCAPES[letter as string] ?? whole;
      const bytes = codes
        .split('\\')
        .slice(1)
        .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
      return decode(Buffer.from(bytes)).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
    },
  );
}
