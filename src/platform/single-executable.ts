import { warnOfChange } from './changed.js';
import { otherRuntime } from './runtime.js';

/** Whether the program is built into Node's executable. `node:sea`, which tells, is still in development. */
export function isSingleExecutable(): boolean {
  const sea = process.getBuiltinModule('node:sea') as { isSea?(): boolean } | undefined;
  if (sea?.isSea) return sea.isSea();
  if (!otherRuntime())
    warnOfChange(
      'node:sea',
      'In a single executable application, a ProcessTask would start the program again.',
    );
  return false;
}
