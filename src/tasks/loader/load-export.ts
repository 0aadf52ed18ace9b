import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { toError } from '../../util/errors.js';
import { TaskImportError } from '../common/errors.js';
import type { Program } from '../common/program.js';
import { type ExportReference, GLOBAL, isBuiltIn } from '../functions/reference.js';
import { guardThis, type TaskFunction } from './guard-this.js';
import { loadModule } from './load-module.js';

export interface Export {
  readonly fn: TaskFunction;
  /** The object that has it as a property, if one does. */
  readonly holder: object | undefined;
}

/** The function, ready to be called with a `TaskContext` as `this`. */
export function toTask({ fn, holder }: Export, { url, label, path }: ExportReference): TaskFunction {
  // A built-in has no use for a TaskContext, and some need their holder, as Promise.resolve does.
  if (isBuiltIn(url)) return (...args) => Reflect.apply(fn, holder, args);
  return guardThis(fn, label, { holder, isMethod: path.length > 1 });
}

/** Loads a module and finds the function in it. Refuses one that is not the function that was meant. */
export async function findExport(reference: ExportReference, program: Program): Promise<Export> {
  const { kind, label, path } = reference;
  const url = withTypeScriptExtension(reference.url);
  const place = url.startsWith('file:') ? fileURLToPath(url) : url;
  let exports: unknown = globalThis;
  try {
    if (url !== GLOBAL) ({ exports } = await loadModule(url, kind, program));
  } catch (thrown) {
    const cause = toError(thrown, 'The module');
    const reason =
      url.startsWith('file:') && !existsSync(place)
        ? 'there is no such file. Check the path, and in a bundled program make the module an entry point of its own.'
        : cause.message;
    throw new TaskImportError(`The task ${label} cannot run, because loading ${place} failed: ${reason}`, {
      cause,
    });
  }
  // import() shows only some of a CommonJS module's exports by name, and all of them under "default".
  const underDefault = follow(exports, ['default', ...path]);
  const fn = follow(exports, path) ?? underDefault;
  if (typeof fn !== 'function') {
    throw new TaskImportError(
      `The task ${label} cannot run: ${place} exports no function "${path.join('.')}" when a worker loads it.`,
    );
  }
  const root = fn === underDefault && path.length > 0 ? follow(exports, ['default']) : exports;
  // Most are settled by their text, and the rest of the check would slow every worker's start.
  const difference = isSameByText(fn, reference)
    ? undefined
    : (await import('./same-function.js')).findDifference(fn, root, reference, program);
  if (difference) {
    throw new TaskImportError(
      `The task ${label} was not run: in a worker, "${path.join('.')}" of ${place} is ${difference}. ` +
        'If the program reassigns that export, use a function that is never reassigned, and pass what varies as arguments. ' +
        'If the file has changed, restart the program. To run whatever the worker finds, use workerModule().',
    );
  }
  const holder = path.length > 0 ? (follow(root, path.slice(0, -1)) as object) : undefined;
  return { fn: fn as TaskFunction, holder };
}

function isSameByText(fn: object, { expect }: ExportReference): boolean {
  if (!expect) return true;
  const { text, parts = [] } = expect.fingerprint;
  return parts.length === 0 && text === Function.prototype.toString.call(fn);
}

function follow(value: unknown, path: readonly string[]): unknown {
  return path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value);
}

/** TypeScript programs write "./work.js" for work.ts. */
function withTypeScriptExtension(url: string): string {
  if (!url.startsWith('file:') || existsSync(new URL(url))) return url;
  const twin = url.replace(/\.([cm]?)js$/, '.$1ts');
  return existsSync(new URL(twin)) ? twin : url;
}
