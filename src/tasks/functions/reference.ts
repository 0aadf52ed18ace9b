import { existsSync } from 'node:fs';
import type { Helper } from './compiler-helpers.js';
import type { Origin } from './origin.js';

/** In place of a module's URL, for built-ins such as `JSON.parse`. */
export const GLOBAL = 'globalThis';

/** How a worker gets hold of a task's function. */
export type FunctionReference = ExportReference | SourceReference;

/** A function that a module exports, or a built-in one. */
export interface ExportReference {
  readonly kind: 'import' | 'require';
  /** The function's name, for messages. */
  readonly label: string;
  readonly url: string;
  /** The keys that lead from the module's exports to the function. */
  readonly path: readonly string[];
  /** What the worker must find there. Without it, any function will do. */
  readonly expect?: Expectation;
}

/** What tells a function, or a value that it has captured, from another. It is empty if there was no time for it. */
export interface Fingerprint {
  /** A function's source, or the summary of another value. */
  text?: string;
  /** Only a function has a name and an origin. */
  name?: string;
  origin?: Origin;
  parts?: Map<string, Fingerprint>;
  /** It stands in place of all the rest, for an object that has been met before. */
  sameAs?: Fingerprint;
}

/** What a worker has to find, and how exact the match can be. */
export interface Expectation {
  readonly fingerprint: Fingerprint;
  /** True if a worker's compiler may give the same function another text. */
  readonly compiled: boolean;
  /** Where both sides use one compiler: the time after which a change of the file explains another text. */
  readonly startedAt?: number;
}

/** A self-contained function, sent as text. */
export interface SourceReference {
  readonly kind: 'source';
  readonly label: string;
  /** An expression that gives the function. */
  readonly expression: string;
  /** The file and line where it was written, for `import()`, `require()` and stack traces. */
  readonly file: string;
  readonly line: number;
  /** The names that it takes from the global scope. */
  readonly globals: readonly string[];
  /** The helpers of compilers that it calls, by the names that they have in it. */
  readonly helpers: readonly (readonly [name: string, helper: Helper])[];
}

export function isTypeScript(url: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)(?:$|\?)/.test(url);
}

export function isBuiltIn(url: string): boolean {
  return url === GLOBAL || url.startsWith('node:');
}

export function isInPackage(url: string): boolean {
  return url.includes('/node_modules/');
}

/** TypeScript programs write "./work.js" for work.ts. */
export function withTypeScriptExtension(url: string): string {
  if (!url.startsWith('file:') || existsSync(new URL(url))) return url;
  const twin = url.replace(/\.([cm]?)js$/, '.$1ts');
  return existsSync(new URL(twin)) ? twin : url;
}
