// The one reader of source maps. Maps are found through V8, so it does not matter which tool made them, or whether Node
// was told to read them. Node's `SourceMap` class is experimental.
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { getOrAdd } from '../util/get-or-add.js';
import { attempt } from '../util/guard.js';
import { listOwnScripts, type Script } from './inspector.js';
import { type Position, toPath } from './stack-traces.js';

/** Gives the place in the source for a place in compiled code. Its `file` is a path. */
export type Mapper = (position: Position) => Position;

const unmapped: Mapper = (position) => ({ ...position, file: toPath(position.file) });
const scriptsByUrl = new Map<string, Script | undefined>();
const mappers = new Map<string | undefined, Mapper>();

/** The same place in the source. */
export function toSource(position: Position): Position {
  const url = isAbsolute(position.file) ? pathToFileURL(position.file).href : position.file;
  if (!scriptsByUrl.has(url)) {
    scriptsByUrl.set(url, undefined);
    for (const script of attempt(listOwnScripts) ?? [])
      if (!scriptsByUrl.get(script.url)?.sourceMap) scriptsByUrl.set(script.url, script);
  }
  const script = scriptsByUrl.get(url);
  return (script ? mapperOf(script) : unmapped)(position);
}

/** The source's file, line and column, written as in a stack trace. */
export function placeInSource(position: Position): string {
  const { file, line, column } = toSource(position);
  return `${file}:${line}:${column}`;
}

/** The places in a script stay as they are if it has no map, or one that cannot be read. */
export function mapperOf({ scriptId, sourceMap, url }: Script): Mapper {
  if (!sourceMap) return unmapped;
  return getOrAdd(mappers, scriptId, () => attempt(() => readSourceMap(sourceMap, url)) ?? unmapped);
}

/** `address` is what follows `sourceMappingURL=` in the script. */
export function readSourceMap(address: string, scriptUrl: string): Mapper {
  const isInline = address.startsWith('data:');
  const base = isInline ? scriptUrl : new URL(address, scriptUrl).href;
  const text = isInline
    ? Buffer.from(address.slice(address.indexOf(',') + 1), 'base64')
    : readFileSync(new URL(base));
  const map = new (process.getBuiltinModule('node:module').SourceMap)(JSON.parse(String(text)));
  const root = (map.payload.sourceRoot ?? '').replace(/[^/]$/, '$&/');
  return (position) => {
    const entry = map.findEntry(position.line - 1, position.column - 1);
    if (!('originalSource' in entry) || !entry.originalSource) return unmapped(position);
    const path = root + entry.originalSource;
    return {
      file: isAbsolute(path) ? path : toPath(new URL(path.replace(/[#?]/g, encodeURIComponent), base).href),
      line: entry.originalLine + 1,
      column: entry.originalColumn + 1,
    };
  };
}
