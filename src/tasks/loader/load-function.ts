import type { Program } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { guardThis, type TaskFunction } from './guard-this.js';
import { findExport, toTask } from './load-export.js';
import { prepareImports } from './load-module.js';
import { loadSource } from './load-source.js';

/** The function that a reference stands for, ready to be called with a `TaskContext` as `this`. */
export async function loadFunction(
  reference: FunctionReference,
  program: Program,
): Promise<{ readonly fn: TaskFunction; readonly warning?: string }> {
  if (reference.kind !== 'source') {
    const found = await findExport(reference, program);
    return { fn: toTask(found, reference), warning: found.warning };
  }
  await prepareImports(reference, program);
  return { fn: guardThis(loadSource(reference, program), reference.label, { isMethod: true }) };
}
