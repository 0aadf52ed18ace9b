import { compileFunction } from 'node:vm';
import { scopesOf, variablesIn } from '../../platform/inspector.js';

/** A function's source as an expression, and the names in it that it does not declare itself. */
export interface Analysis {
  readonly expression: string;
  readonly free: readonly string[];
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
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
  const words = [...new Set(source.match(WORD))].filter((word) => !RESERVED.has(word));
  // Not `new Function`, which V8 refuses in node-gtk's callbacks, since they enter a context of their own.
  const compile = (expression: string): object =>
    compileFunction(
      `'use strict'; ${words.map((word) => `let ${word};`).join('')} return ${expression};`,
    )() as object;

  const asFunction = `(${source}\n)`;
  const asMethod = `({}).constructor.values({ ${source}\n})[0]`; // `Object` may be one of the words;
  const expression = compiles(() => compile(asFunction)) ? asFunction : asMethod;

  const free = boundInScopeOf(compile(expression), [...words, 'arguments']);
  // An arrow's `this` does not show among the variables, but `arguments` does, and it follows the same rule.
  const probe =
    /\bthis\b/.test(source) && compiles(() => compile(expression.replace(/\bthis\b/g, 'arguments')));
  if (probe && !free.includes('arguments') && boundInScopeOf(probe, ['arguments']).length > 0)
    free.push('this');
  return { expression, free };
}

function boundInScopeOf(fn: object, names: readonly string[]): string[] {
  return [...variablesIn(scopesOf(fn), names).keys()];
}

function compiles(compile: () => object): object | undefined {
  try {
    return compile();
  } catch {
    return undefined;
  }
}
