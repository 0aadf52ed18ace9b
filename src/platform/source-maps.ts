// Maps are found through V8, so it does not matter which tool made them, or whether Node was told to read them.
import { readFileSync } from 'node:fs';
import type { SourceMap } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt } from '../util/guard.js';
import { listOwnScripts } from './inspector.js';
import { type Position, toPath } from './stack-traces.js';

interface LoadedMap {
  readonly map: SourceMap;
  /** What the map's file names are relative to. */
  readonly base: string;
}

/** By the script's URL: the address of its map until that is needed, or null if it has none. */
const maps = new Map<string, string | LoadedMap | null>();

/** The same place in the source, whose `file` is a path. */
export function toSource(position: Position): Position {
  const { file, line, column } = position;
  const loaded = mapOf(isAbsolute(file) ? pathToFileURL(file).href : file);
  const entry = loaded?.map.findEntry(line - 1, column - 1);
  if (!loaded || !entry || !('originalSource' in entry) || !entry.originalSource)
    return { file: toPath(file), line, column };
  return {
    file: resolveSource(entry.originalSource, loaded),
    line: entry.originalLine + 1,
    column: entry.originalColumn + 1,
  };
}

/** The source's file, line and column, written as in a stack trace. */
export function placeInSource(position: Position): string {
  const { file, line, column } = toSource(position);
  return `${file}:${line}:${column}`;
}

function findMaps(): void {
  for (const { url, sourceMap } of attempt(listOwnScripts) ?? [])
    if (!maps.get(url)) maps.set(url, sourceMap || null);
}

function mapOf(url: string): LoadedMap | null {
  if (!maps.has(url)) findMaps();
  let map = maps.get(url) ?? null;
  // A map that cannot be read leaves the places as they are.
  if (typeof map === 'string') map = attempt(() => load(map as string, url)) ?? null;
  maps.set(url, map);
  return map;
}

function load(address: string, scriptUrl: string): LoadedMap {
  const isInline = address.startsWith('data:');
  const base = isInline ? scriptUrl : new URL(address, scriptUrl).href;
  const text = isInline
    ? Buffer.from(address.slice(address.indexOf(',') + 1), 'base64')
    : readFileSync(new URL(base));
  return { map: new (process.getBuiltinModule('node:module').SourceMap)(JSON.parse(String(text))), base };
}

function resolveSource(source: string, { map, base }: LoadedMap): string {
  const path = (map.payload.sourceRoot ?? '').replace(/[^/]$/, '$&/') + source;
  return isAbsolute(path) ? path : toPath(new URL(path.replace(/[#?]/g, encodeURIComponent), base).href);
}
