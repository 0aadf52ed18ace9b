// Reads the built declarations as a user's compiler would reach them, starting from package.json's exports.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from 'rolldown/utils';
import { root } from '../support/project.js';

const modules = new Map();

/** A file's top-level names: those that it declares, and those that it imports or passes on. */
function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const source = readFileSync(file, 'utf8');
  const { program, comments, errors } = parseSync(file, source);
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
  const module = { file, source, comments, declared: new Map(), imported: new Map(), exported: new Map() };
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') {
      for (const { local, imported } of statement.specifiers)
        module.imported.set(local.name, { from: statement.source.value, name: imported?.name });
    } else if (statement.specifiers && !statement.declaration) {
      for (const { local, exported, exportKind } of statement.specifiers) {
        const typeOnly = [statement.exportKind, exportKind].includes('type');
        module.exported.set(exported.name, { from: statement.source?.value, name: local.name, typeOnly });
      }
    } else declare(module, statement);
  }
  modules.set(file, module);
  return module;
}

function declare(module, statement) {
  const node = statement.declaration ?? statement;
  const name = (node.declarations?.[0] ?? node).id?.name;
  if (!name) throw new Error(`${module.file} has a ${statement.type}, which this reader cannot follow.`);
  if (!module.declared.has(name)) module.declared.set(name, { name, module, statements: [], nodes: [] });
  module.declared.get(name).statements.push(statement);
  module.declared.get(name).nodes.push(node);
  if (statement.declaration) module.exported.set(name, { name });
}

/** Nothing for what is not the library's: a global, a type parameter, or a name of another package. */
function follow(module, { from, name }) {
  if (from === undefined)
    return module.imported.has(name) ? follow(module, module.imported.get(name)) : module.declared.get(name);
  if (!from.startsWith('.')) return undefined;
  const other = moduleAt(join(dirname(module.file), from.replace(/\.js$/, '.d.ts')));
  if (!other.exported.has(name))
    throw new Error(`${module.file} needs ${name}, which ${other.file} does not declare. Is it @internal?`);
  return follow(other, other.exported.get(name));
}

/** The fields of the syntax tree that name a type, or a value for its type. */
const NAMING = ['typeName', 'exprName', 'superClass', 'expression'];

function* referencesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type === 'TSImportType') yield { from: node.source.value, name: node.qualifier?.name };
  for (const [key, child] of Object.entries(node)) {
    if (NAMING.includes(key) && child?.name) yield { name: child.name };
    else yield* referencesIn(child);
  }
}

/** The declarations that this one refers to. */
function usedBy({ module, nodes }) {
  return [...referencesIn(nodes)].flatMap((reference) => follow(module, reference) ?? []);
}

/** Its text with no comments and no `export declare`, a line for each overload. */
export function textOf({ module: { source, comments }, nodes }) {
  const texts = nodes.map(({ start, end }) =>
    comments
      .filter((comment) => comment.start > start && comment.end < end)
      .reduceRight(
        (text, comment) => text.slice(0, comment.start) + text.slice(comment.end),
        source.slice(0, end),
      )
      .slice(start),
  );
  return texts
    .join('\n')
    .replace(/^declare /gm, '')
    .replace(/^\s*\n/gm, '');
}

/** The declaration, and the members of a class or an interface, that have no doc comment. The first overload speaks for the rest. */
export function undocumentedIn({ name, module: { source }, statements: [statement], nodes: [node] }) {
  const hasComment = ({ start }) => source.slice(0, start).trimEnd().endsWith('*/');
  // These are the same in every error, and a constructor's comment is its class's.
  const obvious = [
    'constructor',
    'private',
    ...(node.superClass?.name?.endsWith('Error') ? ['name', 'code'] : []),
  ];
  const members = node.body?.body.filter(({ key }) => key) ?? [];
  const nameOf = ({ key }) => key.name ?? source.slice(key.start, key.end);
  const covered = new Set([...obvious, ...members.filter(hasComment).map(nameOf)]);
  const bare = members.map(nameOf).filter((member) => !covered.has(member));
  return [...(hasComment(statement) ? [] : [name]), ...bare.map((member) => `${name}.${member}`)];
}

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Each entry point, with its exports by name. One that `isValue` should be there when the program runs. */
export const entryPoints = Object.entries(manifest.exports)
  .filter(([path]) => path !== './package.json')
  .map(([path, { types }]) => {
    const module = moduleAt(join(root, types));
    const exports = [...module.exported.keys()].toSorted().map((name) => {
      const link = module.exported.get(name);
      const declaration = follow(module, link);
      const isType = /^TS(?:Interface|TypeAlias)/.test(declaration.nodes[0].type);
      return { name, declaration, isValue: !link.typeOnly && !isType };
    });
    return { specifier: manifest.name + path.slice(1), exports };
  });

export const exported = new Set(
  entryPoints.flatMap(({ exports }) => exports.map(({ declaration }) => declaration)),
);

/** What these declarations lead to that no entry point exports. Users depend on its shape all the same. */
export function hiddenBehind(declarations) {
  const reached = new Set(declarations);
  for (const declaration of reached)
    for (const used of usedBy(declaration)) if (!exported.has(used)) reached.add(used);
  return [...reached].filter((one) => !exported.has(one)).toSorted((a, b) => (a.name < b.name ? -1 : 1));
}
