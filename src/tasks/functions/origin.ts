// Two compilers give one function two texts. Their source maps still lead to the same place.
import { basename } from 'node:path';
import { locate } from '../../platform/inspector.js';
import { mapperOf } from '../../platform/source-maps.js';
import type { Position } from '../../platform/stack-traces.js';
import { isInstrumented } from './compiler-helpers.js';
import { sourceOf } from './function-syntax.js';

/** Where a function starts in the file that its author wrote. A map has gaps, so that is between two positions. */
export interface Origin {
  /** The script that it was compiled to, without any query. */
  readonly url: string;
  readonly from: Position;
  readonly to: Position;
}

/** How many columns are searched for the next entry of a map. */
const MAX_GAP = 200;

export function originOf(fn: object): Origin | undefined {
  // istanbul's maps do not always lead back to the file.
  const location = isInstrumented(sourceOf(fn)) ? undefined : locate(fn);
  if (!location?.url.startsWith('file:')) return undefined;
  const toSource = mapperOf(location);
  const at = (line: number, column: number): Position =>
    toSource({ file: location.url, line: line + 1, column: column + 1 });
  const { line, column } = location;
  const url = location.url.split('?')[0]!;
  const from = at(line, column);
  for (let ahead = 1; ahead < MAX_GAP; ahead++) {
    const to = at(line, column + ahead);
    if (compare(to, from) > 0) return { url, from, to };
  }
  return { url, from, to: at(line + 1, MAX_GAP) };
}

/**
 * Whether two origins have a position in common. One map may point at a function's name and another at its parameters,
 * so origins that only touch count too, unless `strictly`.
 */
export function overlap(a: Origin, b: Origin, strictly: boolean): boolean | undefined {
  if (a.url !== b.url) return false;
  // If the script has a map of its own, one side may have followed that too, and then there is no telling.
  if (basename(a.from.file) !== basename(b.from.file)) return undefined;
  const least = Math.min(compare(a.to, b.from), compare(b.to, a.from));
  return strictly ? least > 0 : least >= 0;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}
