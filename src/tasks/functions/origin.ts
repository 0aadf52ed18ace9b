// Two compilers give one function two texts. Their source maps still lead to the same place.
import { SourceMap, type SourceMapPayload } from 'node:module';
import { locate } from '../../platform/inspector.js';
import { sourceOf } from './captured.js';
import { isInstrumented } from './compiler-helpers.js';
import { readSource } from './source-files.js';

type Position = readonly [line: number, column: number];

/** Where a function starts in the file that its author wrote. A map has gaps, so that is between two positions. */
export interface Origin {
  readonly url: string;
  readonly from: Position;
  readonly to: Position;
}

const MAX_GAP = 200;

export function originOf(fn: object): Origin | undefined {
  // istanbul's maps do not always lead back to the file.
  const place = isInstrumented(sourceOf(fn)) ? undefined : locate(fn);
  if (!place?.url.startsWith('file:')) return undefined;
  const { line, column, sourceMap = '' } = place;
  const url = place.url.split('?')[0]!;
  const prefix = /^data:[^,]*;base64,/.exec(sourceMap)?.[0];
  if (!prefix) return { url, from: [line, column], to: [line, column] };
  const json = Buffer.from(sourceMap.slice(prefix.length), 'base64').toString();
  const map = new SourceMap(JSON.parse(json) as SourceMapPayload);
  const before = map.findEntry(line, column);
  if (!('originalLine' in before)) return undefined;
  const from = [before.originalLine, before.originalColumn] as const;
  for (let ahead = column; ahead < column + MAX_GAP; ahead++) {
    const after = map.findEntry(line, ahead) as typeof before;
    if (after.generatedLine === line && after.generatedColumn >= column)
      return { url, from, to: [after.originalLine, after.originalColumn] };
  }
  const next = map.findEntry(line + 1, MAX_GAP) as typeof before;
  return { url, from, to: [next.originalLine, next.originalColumn] };
}

/** One map may point at a function's name and another at its parameters. No other function fits between those. */
export function isSameOrigin(a: Origin, b: Origin): boolean {
  if (a.url !== b.url) return false;
  const source = readSource(a.url);
  const lines = source.split('\n');
  const offsetOf = ([line, column]: Position): number =>
    [...lines.slice(0, line), ''].join('\n').length + column;
  const ranges = [a, b].map(({ from, to }) => [offsetOf(from), offsetOf(to)]);
  const firstEnd = Math.min(...ranges.map((range) => Math.max(...range)));
  const lastStart = Math.max(...ranges.map((range) => Math.min(...range)));
  return !/\)|=>/.test(source.slice(firstEnd, lastStart));
}
