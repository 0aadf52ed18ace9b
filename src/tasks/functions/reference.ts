/** How a worker gets hold of a task's function. */
export type FunctionReference = ExportReference | SourceReference;

/** A function that a module exports. */
export interface ExportReference {
  readonly kind: 'import' | 'require';
  /** The function's name, for messages. */
  readonly label: string;
  readonly url: string;
  /** The keys that lead from the module's exports to the function. */
  readonly path: readonly string[];
  /** What the worker must find there, as far as that can be compared across loaders. */
  readonly expect?: { readonly name?: string; readonly source?: string };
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
}

export function isTypeScript(url: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)(?:$|\?)/.test(url);
}
