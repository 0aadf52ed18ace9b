// The code that V8 is running, as syntax trees. The file on disk may be TypeScript or JSX, may have changed, or may not
// exist. What V8 holds is always JavaScript, and is the text that the offsets of call sites refer to.
import { getOrAdd } from '../util/get-or-add.js';
import { nodesOf, type SyntaxNode } from '../util/syntax.js';
import { PlatformError } from './errors.js';
import { listScripts, post } from './inspector.js';

/** By the script's hash. A failure is kept too, because it takes as long to repeat. */
const parsed = new Map<string, readonly SyntaxNode[] | PlatformError>();

/** Every node of the script with this hash, children first. Throws `PlatformError` if it cannot be read. */
export function nodesOfScript(hash: string): readonly SyntaxNode[] {
  const nodes = getOrAdd(parsed, hash, () => {
    try {
      return nodesOf(textOf(hash));
    } catch (cause) {
      return new PlatformError(`its code cannot be read (${(cause as Error).message})`, { cause });
    }
  });
  if (nodes instanceof PlatformError) throw nodes;
  return nodes;
}

function textOf(hash: string): string {
  const script = listScripts().find((candidate) => candidate.hash === hash);
  if (!script) throw new PlatformError('the inspector does not list the script');
  post('Debugger.enable');
  try {
    const { scriptId } = script;
    return post<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId }).scriptSource;
  } finally {
    post('Debugger.disable');
  }
}
