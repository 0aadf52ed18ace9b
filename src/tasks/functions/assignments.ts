// Whether an export keeps its first value, as far as the text of the program shows.
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Program } from '../common/program.js';
import type { ExportReference } from './reference.js';
import { escapeName, EXTENSION, importedFiles, readSource } from './source-files.js';

/** How often the text assigns to a variable or property of this name. tsc's opening `= void 0` does not count. */
function countAssignments(source: string, name: string, before: string = '(?<![\\w$])'): number {
  const operator = String.raw`\s*(?:\?\?|\|\||&&)?=(?![=>]|(?:\s*exports\.[\w$]+ =)*\s*void 0)`;
  return source.match(new RegExp(before + escapeName(name) + operator, 'g'))?.length ?? 0;
}

/** Whether the text of an ES module shows that this export keeps its first value. */
export function isConstantExport(source: string, key: string): boolean {
  const alias = new RegExp(String.raw`\bexport\s*\{[^}]*?([\w$]+)\s+as\s+${escapeName(key)}\s*[,}]`).exec(
    source,
  );
  if (key === 'default' && !alias) {
    const declared = /\bexport\s+default\s+(?:(?:async\s+)?function[\s*]+([\w$]+))?/.exec(source);
    return declared !== null && (!declared[1] || countAssignments(source, declared[1]) === 0);
  }
  const local = alias?.[1] ?? key;
  const isDeclaredBy = (keyword: string): boolean =>
    new RegExp(String.raw`\b${keyword}(?:[\s*]+|\s*[{[][^=;]*?(?<![\w$]))${escapeName(local)}(?![\w$])`).test(
      source,
    );
  if (isDeclaredBy('export\\s+const')) return true;
  if (isDeclaredBy('(?:let|var)')) return false;
  const assignments = countAssignments(source, local);
  return isDeclaredBy('function') ? assignments === 0 : assignments <= 1 && isDeclaredBy('const');
}

/** Whether the program has a plain assignment that would replace this export. */
export function isAssignedTo({ url, path }: ExportReference, { entry }: Program): boolean {
  const own = fileURLToPath(url);
  const source = readSource(own);
  const others = entry ? importedFiles(entry, readSource(entry), new Set([own, entry])) : new Set<string>();
  others.delete(own);
  const stem = escapeName(basename(own).replace(EXTENSION, ''));
  const binding = new RegExp(
    String.raw`([\w$]+)\s*(?:from|=\s*(?:require|await import)\()\s*['"][^'"]*${stem}`,
    'g',
  );
  const countOn = (holders: string[], text: string, key: string): number =>
    countAssignments(text, key, String.raw`(?<![\w$])(?:${holders.map(escapeName).join('|')})\.`);

  return path.some((key, depth) => {
    const parent = path[depth - 1] ?? 'exports';
    // One assignment defines it, unless an object literal or a class does.
    const isDefinedOtherwise = new RegExp(
      String.raw`[{,]\s*${escapeName(key)}\s*[:,}]|static ${escapeName(key)}\b`,
    ).test(source);
    if (countOn([parent], source, key) > (isDefinedOtherwise ? 0 : 1)) return true;
    if (
      depth === 0 &&
      /\bexport\s+(?:let|var)\b/.test(source) &&
      countAssignments(source, key, '(?<![\\w$.])') > 1
    )
      return true;
    return [...others].map(readSource).some((text) => {
      const holders = [...text.matchAll(binding)].map(([, name]) => name!).concat(depth > 0 ? parent : []);
      return holders.length > 0 && countOn(holders, text, key) > 0;
    });
  });
}
