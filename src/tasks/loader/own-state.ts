// A closure's cache or counter differs from one thread to the next, and that does not make it another function.
import { inspect } from 'node:util';
import { locate, scopesOf } from '../../platform/inspector.js';
import type { Program } from '../common/program.js';
import { isAssignedTo } from '../functions/assignments.js';
import { partsOf, sourceOf } from '../functions/captured.js';
import { membersOf } from '../functions/members.js';
import type { ExportReference } from '../functions/reference.js';
import { escapeName, readSource } from '../functions/source-files.js';

const MEMBERS = String.raw`(?:\??\.#?[\w$]+|\[(?:[^[\]]|\[[^[\]]*\])*\])*`;
const ASSIGNS = String.raw`\s*(?:(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])|\+\+|--)`;
const MUTATES = String.raw`\??\.(?:set|add|put|delete|clear|push|pop|shift|unshift|splice|sort|fill|next)\(`;
const EMPTY = String.raw`(?:/\*.*?\*/\s*)?(?:new [\w$.]+(?:<[^;\n]*>)?(?:\(\)|\s*[,;])|\{\s*\}|\[\s*\]|Object\.create\(null\))`;

/** Whether the text changes this variable or what it holds. */
function changes(source: string, name: string): boolean {
  const target = String.raw`(?<![\w$.]|\b(?:let|const|var) )${escapeName(name)}(?![\w$])`;
  const before = String.raw`(?:\+\+|--|\bdelete |\bObject\.assign\()\s*`;
  return new RegExp(`${target}${MEMBERS}(?:${ASSIGNS}|${MUTATES})|${before}${target}`).test(source);
}

/** Describes the scope that declares a variable. The inspector gives scopes no identity. */
function scopeOf(fn: object, name: string): string | undefined {
  const scopes = scopesOf(fn);
  const scope = scopes.find(({ object }) => Object.hasOwn(object, name));
  return (
    scope && inspect([scope.description, scope.object], { depth: 1, getters: false, customInspect: false })
  );
}

function isFunction(value: unknown): value is object {
  return typeof value === 'function';
}

/** Tells the values that an export changes as it runs from those that it was made with. */
export class OwnState {
  readonly #exports: unknown;
  readonly #reference: ExportReference;
  readonly #program: Program;
  #isReplaced: boolean | undefined;

  constructor(exports: unknown, reference: ExportReference, program: Program) {
    this.#exports = exports;
    this.#reference = reference;
    this.#program = program;
  }

  /** For a variable that `fn` captures. Its `users`, its helpers and the other exports may share that variable. */
  isVariable(fn: object, name: string, users: readonly object[]): boolean {
    if (this.#mayBeReplaced()) return false;
    const captured = partsOf(fn, false);
    if (name === '[[BoundThis]]')
      return changes(sourceOf(captured.get('[[TargetFunction]]') as object), 'this');
    const members = membersOf(this.#exports, true).flatMap(([, value]) => [
      value,
      ...membersOf(value, false).map(([, inner]) => inner),
    ]);
    const sharers = [fn, ...users, ...captured.values(), ...members].filter(isFunction);
    const scope = scopeOf(fn, name);
    if (scope && sharers.some((one) => changes(sourceOf(one), name) && scopeOf(one, name) === scope))
      return true;
    // A cache that starts empty may be filled by a function that it is passed to.
    const variable = escapeName(name);
    return (
      new RegExp(String.raw`[(,]\s*${variable}\s*[,)]`).test(sourceOf(fn)) &&
      new RegExp(String.raw`\b(?:let|const|var) ${variable}(?::[^=;]+)?\s*=\s*${EMPTY}`).test(
        readSource(locate(fn)?.url ?? ''),
      )
    );
  }

  /** For a field of an instance, which its own methods may change. */
  isField(instance: object, key: string): boolean {
    if (this.#mayBeReplaced()) return false;
    for (let link = instance; (link = Object.getPrototypeOf(link) as object);) {
      const methods = membersOf(link, false).flatMap(([name, method]) =>
        name === 'constructor' ? [] : [method],
      );
      if (methods.filter(isFunction).some((method) => changes(sourceOf(method), `this.${key}`))) return true;
    }
    return false;
  }

  /** If the program assigns to the export, a counter that has run cannot be told from a new one that starts higher. */
  #mayBeReplaced(): boolean {
    return (this.#isReplaced ??= isAssignedTo(this.#reference, this.#program));
  }
}
