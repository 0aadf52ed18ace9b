// Finds the pieces of src/ whose running is recorded. Each is a probe, and its number is its place in the whole list.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { root } from '../setup.js';

/**
 * @typedef {object} Probe
 * @property {number} id
 * @property {'statement' | 'body' | 'expression'} kind A `body` is that of an `if` or a loop, when it has no braces.
 * @property {number} start
 * @property {number} end
 */

/** @typedef {{ path: string, source: string, probes: Probe[] }} SourceFile */

const HAS_NO_PROBE = /^(?:TS\w+|FunctionDeclaration|BlockStatement|EmptyStatement)$/;
const HAS_BODY = /^(?:If|For|ForIn|ForOf|While|DoWhile)Statement$/;

/**
 * The kind of probe that a child of this node gets, if any.
 * @param {string} type The type of the node.
 * @param {string} key The node's property that holds the child.
 * @returns {Probe['kind'] | undefined}
 */
function kindOf(type, key) {
  if (!['body', 'consequent', 'alternate'].includes(key)) return undefined;
  if (type === 'BlockStatement' || type === 'SwitchCase') return 'statement';
  if (type === 'ArrowFunctionExpression' || type === 'ConditionalExpression') return 'expression';
  return HAS_BODY.test(type) ? 'body' : undefined;
}

/**
 * Gives the outer pieces first. A module's own top-level statements get no probe, since loading it runs them all.
 * @param {any} node
 * @returns {Generator<Omit<Probe, 'id'>>}
 */
function* piecesIn(node) {
  for (const [key, value] of Object.entries(node)) {
    const kind = kindOf(node.type, key);
    const children = [value].flat().filter((child) => child?.type);
    for (const child of children) {
      const isProbed =
        kind === 'expression' ? child.type !== 'BlockStatement' : !HAS_NO_PROBE.test(child.type);
      if (kind && isProbed) yield { kind, start: child.start, end: child.end };
      yield* piecesIn(child);
    }
  }
}

/** @returns {SourceFile[]} */
export function readSources() {
  const names = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' });
  const modules = names.filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'));
  let count = 0;
  return modules.toSorted().map((name) => {
    const path = join(root, 'src', name);
    const source = readFileSync(path, 'utf8');
    const pieces = piecesIn(parseAst(source, { lang: 'ts' }));
    const probes = Array.from(pieces, (piece) => ({ ...piece, id: count++ }));
    return { path, source, probes };
  });
}
