import { join } from 'node:path';
import { runAsModule } from '../../platform/module-loader.js';
import { toError } from '../../util/errors.js';
import { TaskImportError } from '../common/errors.js';
import type { Preload, Program } from '../common/program.js';
import { withTypeScriptExtension } from '../functions/reference.js';
import { loadModule, prepareCompiler } from './load-module.js';

/** Loads what the program wants to have ready for its first task. Throws the first failure, once it has tried all. */
export async function preload({ modules, hasTypeScript }: Preload, program: Program): Promise<void> {
  if (hasTypeScript) await prepareCompiler(program);
  let failure: Error | undefined;
  for (const module of modules) {
    try {
      if (module.startsWith('file:')) await loadModule(withTypeScriptExtension(module), 'import', program);
      else await importPackage(module, program);
    } catch (thrown) {
      const cause = toError(thrown, 'The module');
      failure ??= new TaskImportError(`A worker could not preload ${module}: ${cause.message}`, { cause });
    }
  }
  if (failure) throw failure;
}

/** Imports a package as the entry file would. */
function importPackage(name: string, { entry, startFolder }: Program): unknown {
  const importer = runAsModule('module.exports = (id) => import(id)', entry ?? join(startFolder, '_'));
  return (importer as (id: string) => unknown)(name);
}
