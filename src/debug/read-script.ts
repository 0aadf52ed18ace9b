import { nodesOfScript } from '../platform/running-code.js';
import { toPath } from '../platform/stack-traces.js';
import type { SyntaxNode } from '../util/syntax.js';
import { resolveNames } from '../util/variables.js';
import { warnOnce } from '../util/warn.js';

/** The nodes of a script, ready for `variableOf`. If it cannot be read, there are none, and the user is told. */
export function readScript(hash: string, file: string): readonly SyntaxNode[] {
  try {
    return resolveNames(nodesOfScript(hash));
  } catch (error) {
    const reason = (error as Error).message;
    warnOnce(
      'ASYNC_GUI_DEBUG_LIMITED',
      `A missing yield* in ${toPath(file)} is not reported, because ${reason}.`,
    );
    return [];
  }
}
