import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { upFrom } from '../../util/folders.js';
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
