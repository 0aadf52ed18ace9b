import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { toError } from '../../util/errors.js';
import { TaskImportError } from '../common/errors.js';
import type { Program } from '../common/program.js';
import { type ExportReference, GLOBAL, isBuiltIn, withTypeScriptExtension } from '../functions/reference.js';
import { guardThis, type TaskFunction } from './guard-this.js';
import { loadModule } from './load-module.js';

export interface Export {
  readonly fn: TaskFunction;
  /** The object that has it as a property, if one does. */
  readonly holder?: object;
  /** What the program has to be told, if the function has captured other values here. */
  readonly warning?: string;
}

/** The function, ready to be called with a `TaskContext` as `this`. */
export function toTask({ fn, holder }: Export, { url, label, path }: ExportReference): TaskFunction {
  // A built-in has no use for a TaskContext, and some need their holder, as Promise.resolve does.
  if (isBuiltIn(url)) return (...args) => Reflect.apply(fn, holder, args);
  return guardThis(fn, label, { holder, isMethod: path.length > 1 });
}

/** The closures that have been loaded as tasks. What one of them changes, another may have captured too. */
const closures = new Set<object>();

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
  const { refusal, variables } = isSameByText(fn, reference)
    ? {}
    : (await import('./same-function.js')).compareFunction(fn, root, reference, closures);
  if (refusal) {
    const error = new TaskImportError(
      `The task ${label} was not run: in a worker, "${path.join('.')}" of ${place} is ${refusal}. ` +
        'If the program reassigns that export, or changes what it has captured, pass what varies as arguments. ' +
        'If the file has changed, restart the program. To run whatever the worker finds, use workerModule().',
    );
    // The module has loaded well, so only the calls fail. A failed load would have the worker replaced.
    const refuse = (): never => {
      throw error;
    };
    return { fn: refuse };
  }
  const holder = path.length > 0 ? (follow(root, path.slice(0, -1)) as object) : undefined;
  if (reference.expect?.fingerprint.parts) closures.add(fn);
  const warning =
    variables &&
    `The task "${path.join('.')}" of ${place} runs with the worker's own ${variables.join(' and ')}, where the GUI thread has another value. ` +
      "If it needs the GUI thread's, pass that as an argument. If it does not, get the function from workerModule(), which compares nothing.";
  return { fn: fn as TaskFunction, holder, warning };
}

function isSameByText(fn: object, { expect }: ExportReference): boolean {
  if (!expect) return true;
  const { text, parts } = expect.fingerprint;
  return !parts && text === Function.prototype.toString.call(fn);
}

function follow(value: unknown, path: readonly string[]): unknown {
  return path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value);
}
