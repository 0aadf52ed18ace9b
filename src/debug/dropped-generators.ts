// Calls of the program's own generator functions whose generator is thrown away.
//
// Such a call runs none of the function, and the library never sees it. So this reads the scripts that are loaded,
// and looks at each call that is a statement or a condition. A function of the same script is found by its scope. For
// an imported one, the loaded module is asked for its real export. That is simpler than reading the many forms into
// which compilers turn `export`, and it sees through renaming and re-exporting.
import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { types } from 'node:util';
import { listOwnScripts, type Script } from '../platform/inspector.js';
import { nodesOfScript } from '../platform/running-code.js';
import { placeInSource } from '../platform/source-maps.js';
import { isProgramFile, toPath } from '../platform/stack-traces.js';
import { vitestState } from '../tasks/common/program.js';
import { finishAtOnce, moduleOf } from '../tasks/functions/loaded-modules.js';
import { attempt } from '../util/guard.js';
import { isDropped, isGeneratorFunction, type SyntaxNode } from '../util/syntax.js';
import { variableOf } from '../util/variables.js';
import { warnOnce } from '../util/warn.js';
import { readScript } from './read-script.js';
import { lastName, calleeOf } from './value-flow.js';

/** What loads a module in CommonJS, and in the code that vitest runs. */
const LOADERS = ['require', '__vite_ssr_import__', '__vite_ssr_dynamic_import__'];
/** The helpers of esbuild and tsc that give back their first argument, or an object with the same exports. */
const WRAPPERS = ['__name', '__toESM', '__importStar', '__importDefault'];

/** The export that an expression stands for. Without a `name`, it stands for the whole module. */
interface Import {
  readonly specifier: string;
  readonly name?: string;
}

/** Warns of each statement or condition in the program that is only a call of a generator function. */
export function findDroppedGenerators(): void {
  const scripts = listOwnScripts().filter(({ url }) => url.startsWith('file:') && isProgramFile(url));
  const byFile = new Map(scripts.map((script) => [toPath(script.url), script]));
  for (const [file, script] of byFile) {
    if (file.split(sep).includes('node_modules')) continue;
    if (isCollected(script)) continue;
    for (const node of readScript(script.hash!, script.url)) {
      if (node.type !== 'CallExpression' || !isDropped(node)) continue;
      const callee = calleeOf(node);
      // A definition that is circular, or a module that cannot be resolved, gives no answer.
      if (attempt(() => isGenerator(callee, file, byFile))) report(callee, file);
    }
  }
}

/** V8 may have collected a script since it was listed. None of its code can run any more, so that needs no warning. */
function isCollected({ hash }: Script): boolean {
  return !attempt(() => nodesOfScript(hash!)) && !listOwnScripts().some((script) => script.hash === hash);
}

function report(callee: SyntaxNode, file: string): void {
  const { line, column } = callee.loc!.start;
  const place = placeInSource({ file, line, column: column + 1 });
  warnOnce(
    'ASYNC_GUI_NEVER_RUN',
    `The generator ${lastName(callee)}() at ${place} is made and never run. ` +
      'Write yield* before it in a generator, or give it to engine.start().',
  );
}

function isGenerator(callee: SyntaxNode, file: string, scripts: ReadonlyMap<string, Script>): boolean {
  const target = targetOf(callee);
  if (!target || !('specifier' in target)) return isGeneratorFunction(target);
  const script = scripts.get(resolve(target.specifier, file));
  if (!script) return false;
  const { name } = target;
  const loaded = finishAtOnce(moduleOf(script));
  if (loaded) return types.isGeneratorFunction(name ? Object(loaded.exports)[name] : loaded.exports);
  // The exports are out of reach, as under Jest. The plainest form of export can still be read.
  return readScript(script.hash!, script.url).some(
    (node) =>
      isGeneratorFunction(node) && node.parent.type === 'ExportNamedDeclaration' && node.id?.name === name,
  );
}

/** The path of the module that is imported. Under tsx, `require.resolve` knows TypeScript's rules. */
function resolve(specifier: string, importer: string): string {
  const underVitest = vitestState()?.evaluatedModules?.getModuleByUrl(specifier)?.file;
  return underVitest ?? createRequire(importer).resolve(specifier);
}

/** What an expression always stands for: an import, or else the expression or function that defines it. */
function targetOf(node: SyntaxNode): Import | SyntaxNode | undefined {
  switch (node.type) {
    case 'AwaitExpression':
      return targetOf(node.argument as SyntaxNode);
    case 'ImportExpression':
      return moduleNamedBy(node.source as SyntaxNode);
    case 'MemberExpression':
      return node.computed ? undefined : exportOf(node.object as SyntaxNode, lastName(node));
    case 'Identifier': {
      const [write, another] = variableOf(node)!.writes;
      return write && !another ? definitionOf(write) : undefined;
    }
    case 'CallExpression': {
      const name = lastName(calleeOf(node));
      const first = node.arguments[0] as SyntaxNode;
      if (LOADERS.includes(name)) return moduleNamedBy(first);
      return WRAPPERS.includes(name) ? targetOf(first) : undefined;
    }
    default:
      return node;
  }
}

/** What the one declaration of a variable gives it. */
function definitionOf(name: SyntaxNode): Import | SyntaxNode | undefined {
  const { parent } = name;
  if (parent.type === 'ImportDeclaration') {
    const specifier = String(parent.source.value);
    if (name.type === 'ImportSpecifier') return { specifier, name: lastName(name.imported as SyntaxNode) };
    return name.type === 'ImportDefaultSpecifier' ? { specifier, name: 'default' } : { specifier };
  }
  if (parent.type === 'ObjectPattern' && parent.parent.type === 'VariableDeclarator') {
    const property = parent.properties.find((one) => one.type === 'Property' && one.value === name);
    return exportOf(parent.parent.init as SyntaxNode, lastName(Reflect.get(property!, 'key')));
  }
  if (parent.type === 'VariableDeclarator')
    return parent.init ? targetOf(parent.init as SyntaxNode) : undefined;
  return 'id' in parent && parent.id === name ? parent : undefined;
}

function moduleNamedBy(node: SyntaxNode): Import | undefined {
  return node.type === 'Literal' ? { specifier: String(node.value) } : undefined;
}

function exportOf(module: SyntaxNode, name: string): Import | undefined {
  const target = targetOf(module);
  return target && 'specifier' in target && !target.name ? { ...target, name } : undefined;
}
