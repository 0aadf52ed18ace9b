// Whether an export or a variable keeps the value that it got when its module loaded. The parser says so, from the code
// that is running.
import { types } from 'node:util';
import { listScripts, locate, scopesOf, variablesIn } from '../../platform/inspector.js';
import { nodesOfScript } from '../../platform/running-code.js';
import type { SyntaxNode } from '../../util/syntax.js';
import { resolveNames, variableNamed } from '../../util/variables.js';
import { isObject } from '../functions/captured.js';
import { outerNamesOf } from '../functions/free-variables.js';
import type { ExportReference } from '../functions/reference.js';

/** Whether nothing can replace this export. A property can always be replaced, from any module. */
export function isConstantExport(exports: unknown, { url, path }: ExportReference): boolean {
  const [key, ...deeper] = path;
  if (key === undefined || deeper.length > 0) return false;
  const script = listScripts().find((one) => one.isModule && one.url === url);
  if (script) return resolveNames(nodesOfScript(script.hash!)).some((node) => exportsConstant(node, key));
  const commonJs = types.isModuleNamespaceObject(exports)
    ? (exports as { default?: unknown }).default
    : exports;
  return isObject(commonJs) && hasConstantGetter(commonJs, key);
}

/** Whether this variable, as the function sees it, is declared in its script and never assigned to again. */
export function isConstantVariable(fn: object, name: string): boolean {
  const location = locate(fn);
  if (!location?.hash) return false;
  const { line, column } = location;
  const contains = ({ loc }: SyntaxNode): boolean =>
    (loc!.start.line - 1 - line || loc!.start.column - column) <= 0 &&
    (loc!.end.line - 1 - line || loc!.end.column - column) > 0;
  const innermost = resolveNames(nodesOfScript(location.hash)).find(contains);
  return innermost !== undefined && isConstantAt(innermost, name);
}

function isConstantAt(node: SyntaxNode, name: string): boolean {
  const { isDeclared, isReassigned, writes } = variableNamed(name, node);
  // The module that an import comes from may assign to it.
  return isDeclared && !isReassigned && writes.every(({ type }) => type === 'Identifier');
}

function exportsConstant(node: SyntaxNode, key: string): boolean {
  if (node.type === 'ExportDefaultDeclaration' && key === 'default') {
    const { declaration } = node;
    return (
      declaration.type !== 'FunctionDeclaration' || !declaration.id || isConstantAt(node, declaration.id.name)
    );
  }
  if (node.type !== 'ExportNamedDeclaration' || node.source) return false;
  if (node.declaration)
    return (
      variableNamed(key, node).writes.some(({ start }) => start > node.start && start < node.end) &&
      isConstantAt(node, key)
    );
  const local = node.specifiers.find(({ exported }) => 'name' in exported && exported.name === key)?.local;
  return local?.type === 'Identifier' && isConstantAt(node, local.name);
}

/** A compiler turns an export into a getter of its variable. esbuild puts a second getter in front of that. */
function hasConstantGetter(holder: object, key: string): boolean {
  const getterIn = (object: unknown): object | undefined =>
    isObject(object) ? Object.getOwnPropertyDescriptor(object, key)?.get : undefined;
  const getter = getterIn(holder);
  if (!getter) return false;
  const captured = [...variablesIn(scopesOf(getter), outerNamesOf(getter))];
  const inner = captured.find(([, value]) => getterIn(value));
  if (inner) return hasConstantGetter(inner[1] as object, key);
  return captured.some(
    ([name, value]) => value === Reflect.get(holder, key) && isConstantVariable(getter, name),
  );
}
