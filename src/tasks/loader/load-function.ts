import type { Program } from '../common/program.js';
import type { FunctionReference } from '../functions/reference.js';
import { guardEntry } from './entry-guard.js';
import { guardThis, type TaskFunction } from './guard-this.js';
import { findExport, toTask } from './load-export.js';
import { prepareImports } from './load-module.js';
import { loadSource } from './load-source.js';

/** The function that a reference stands for, ready to be called with a `TaskContext` as `this`. */
export async function loadFunction(reference: FunctionReference, program: Program): Promise<TaskFunction> {
  guardEntry(reference, program);
  if (reference.kind !== 'source') return toTask(await findExport(reference, program), reference);
  await prepareImports(reference, program);
  return guardThis(loadSource(reference, program), reference.label, { isMethod: true });
}
