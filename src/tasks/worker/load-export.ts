import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { toError } from '../../core/errors.js';
import { TaskImportError } from '../errors.js';
import type { Program } from '../functions/program.js';
import type { ExportReference } from '../functions/reference.js';
import { loadModule } from './load-module.js';

export type TaskFunction = (...args: unknown[]) => unknown;

/** Loads a module and finds the function in it. Refuses one that is not the function that was meant. */
export async function loadExport(reference: ExportReference, program: Program): Promise<TaskFunction> {
  const { kind, label, path, expect } = reference;
  const url = withTypeScriptExtension(reference.url);
  const place = url.startsWith('file:') ? fileURLToPath(url) : url;
  let exports: unknown;
  try {
    ({ exports } = await loadModule(url, kind, program));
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
  const fn = follow(exports, path) ?? follow(exports, ['default', ...path]);
  if (typeof fn !== 'function') {
    throw new TaskImportError(
      `The task ${label} cannot run: ${place} exports no function "${path.join('.')}" when a worker loads it.`,
    );
  }
  if ((expect?.name ?? fn.name) !== fn.name || (expect?.source ?? String(fn)) !== String(fn)) {
    throw new TaskImportError(
      `The task ${label} was not run: in a worker, "${path.join('.')}" of ${place} is a different function. ` +
        'If the file has changed, restart the program. To run whatever the worker finds, use workerModule().',
    );
  }
  return fn as TaskFunction;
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
