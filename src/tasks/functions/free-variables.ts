import { compileFunction } from 'node:vm';
import { PlatformError } from '../../platform/errors.js';
import { scopesOf, variablesIn } from '../../platform/inspector.js';
import { getOrAdd } from '../../util/get-or-add.js';
import { attempt } from '../../util/guard.js';
import { variableOf } from '../../util/variables.js';
import { isClass, nodesOfFunction, sourceOf } from './function-syntax.js';

/** A function's source as an expression, and the names in it that it does not declare itself. */
export interface Analysis {
  readonly expression: string;
  readonly free: readonly string[];
}

const MAX_REMEMBERED = 1000;
const RESERVED = new Set(
  `arguments break case catch class const continue debugger default delete do else enum eval export extends false
   finally for function if implements import in instanceof interface let new null package private protected public
   return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/**
 * V8 is the parser here. The source is compiled, not run, inside a scope that declares every word in it, and
 * V8 keeps in that scope just the variables that the function reaches for. Throws if it cannot stand alone.
 */
export function analyse(source: string): Analysis {
  const words = wordsOf(source);
  // Not `new Function`, which V8 refuses in node-gtk's callbacks, since they enter a context of their own.
  const compile = (expression: string): object =>
    compileFunction(
      `'use strict'; ${words.map((word) => `let ${word};`).join('')} return ${expression};`,
    )() as object;

  const asFunction = `(${source}\n)`;
  // `Object.values` cannot be named, since `Object` may be one of the words.
  const asMethod = `({}).constructor.values({ ${source}\n})[0]`;
  const expression = attempt(() => compile(asFunction)) ? asFunction : asMethod;

  const free = boundInScopeOf(compile(expression), [...words, 'arguments']);
  // An arrow's `this` does not show among the variables, but `arguments` does, and it follows the same rule.
  const probe =
    /\bthis\b/.test(source) && attempt(() => compile(expression.replace(/\bthis\b/g, 'arguments')));
  if (probe && !free.includes('arguments') && boundInScopeOf(probe, ['arguments']).length > 0)
    free.push('this');
  return { expression, free };
}

function boundInScopeOf(fn: object, names: readonly string[]): string[] {
  return [...variablesIn(scopesOf(fn), names).keys()];
}

/** Every word that could be a name. Those that are not, as in a comment, do no harm, since V8 sorts them out. */
function wordsOf(source: string): string[] {
  const words = new Set(source.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu));
  return [...words].filter((word) => !RESERVED.has(word));
}

const outerNames = new Map<string, readonly string[]>();

/** The names that any function takes from outside itself, with `this` among them for an arrow function that uses it. */
export function outerNamesOf(fn: object): readonly string[] {
  const source = sourceOf(fn);
  if (outerNames.size >= MAX_REMEMBERED) outerNames.clear();
  return getOrAdd(outerNames, source, () => {
    try {
      // Inside an arrow function, the static parts of a class are not run.
      return analyse(isClass(fn) ? `() => (${source})` : source).free;
    } catch (error) {
      if (error instanceof PlatformError) throw error;
      // V8 does not compile `super` or a private field outside its class.
      return parsedOuterNames(fn);
    }
  });
}

function parsedOuterNames(fn: object): string[] {
  const nodes = nodesOfFunction(fn);
  const isArrow = nodes.at(-1)?.type === 'ArrowFunctionExpression';
  return nodes.flatMap((node) => {
    if (node.type === 'ThisExpression') return isArrow ? 'this' : [];
    return node.type === 'Identifier' && !variableOf(node)!.isDeclared ? node.name : [];
  });
}
