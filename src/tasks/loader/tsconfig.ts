import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { upFrom } from '../../util/folders.js';
import { parse, walk } from '../../util/parser.js';
import type { Program } from '../common/program.js';

/** The tsconfig file that tsx took when the program started, if there was one. */
export function findTsconfig({ startFolder, tsconfig, entry }: Program): string | undefined {
  // The program may have changed its folder even before it loaded the library. A shell leaves the first one in PWD.
  const { PWD } = process.env;
  const folders = PWD === startFolder ? [PWD] : [startFolder, PWD, entry && dirname(entry)];
  return folders
    .flatMap((folder) => (folder ? [folder] : []))
    .flatMap((folder) =>
      tsconfig ? [resolve(folder, tsconfig)] : upFrom(folder).map((one) => join(one, 'tsconfig.json')),
    )
    .find((file) => existsSync(file));
}

/** Whether a tsconfig file, or one that it extends, gives bare names a meaning of its own. Throws if it cannot be read. */
export function mapsNames(file: string): boolean {
  let maps = false;
  // The file may have comments, so it is read as a JavaScript expression.
  walk(parse(`(${readFileSync(file, 'utf8')}\n)`), (node) => {
    if (node.type !== 'Property' || node.key.type !== 'Literal') return;
    if (node.key.value === 'paths' || node.key.value === 'baseUrl') maps = true;
    if (node.key.value !== 'extends') return;
    const base = node.value.type === 'Literal' && createRequire(file).resolve(String(node.value.value));
    maps ||= !base || mapsNames(base);
  });
  return maps;
}
