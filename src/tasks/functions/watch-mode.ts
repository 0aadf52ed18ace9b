// `node --watch` hears of each file that the program's main thread loads, but not of those that only workers do.
import { fileURLToPath } from 'node:url';
import { findModuleFile, importedFiles, readSource } from './source-files.js';

function isWatched(): boolean {
  return Boolean(process.env.WATCH_REPORT_DEPENDENCIES && process.send && process.connected);
}

function report(files: Set<string>): void {
  // With a callback, a watcher that has gone is no error.
  if (files.size > 0) process.send!({ 'watch:require': [...files] }, () => {});
}

/** Makes the program restart when this module changes, or one that it imports. */
export function watchModule(url: string): void {
  const file = isWatched() && url.startsWith('file:') && findModuleFile(fileURLToPath(url));
  if (file) report(importedFiles(file, readSource(file), new Set([file])));
}

/** The same for what a function that stands in this file imports. */
export function watchImports(file: string, source: string): void {
  if (isWatched()) report(importedFiles(file, source));
}
