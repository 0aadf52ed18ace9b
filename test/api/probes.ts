// Turns the released declarations into a program that uses each of them as a user might, a line for each use.
// Comparing the two sets of types would not do: classes with private fields never match, and methods match too easily.
import { readFileSync } from 'node:fs';
import { parseSync } from 'rolldown/utils';

export const released = readFileSync(new URL('released/declarations.d.ts', import.meta.url), 'utf8');

const [all, ...entries] = parseSync('released.d.ts', released).program.body;
const nameOf = (node) => (node.declarations?.[0] ?? node).id.name;
const declared = (name) => all.body.body.filter((node) => nameOf(node) === name);
const exports = entries.flatMap(({ id, body }, index) =>
  body.body[0].specifiers.map(({ local, exported, exportKind }) => ({
    from: id.value,
    name: local.name,
    path: `entry${index}.${exported.name}`,
    isValue: exportKind !== 'type',
  })),
);
const exportOf = (name) => exports.find((one) => one.name === name);

/** Only the library makes these, so they may gain members. Programs may implement any other interface. */
const MADE_BY_LIBRARY =
  /^(Async|CancelScope|ClockEvent|ConformanceCheck|DialogRequest|Frame|Message|MultiProgress|Pointer|PointerPosition|TaskContext|TkEvent|Transform|Work)$/;

const text = (node) => (node ? released.slice(node.start, node.end).replace(/\s+/g, ' ') : '');
const typeOf = (node) => text(node.typeAnnotation?.typeAnnotation);
const typeArguments = (node, keep = () => true) => {
  const names = node.typeParameters?.params.filter(keep).map(({ name }) => name.name) ?? [];
  return names.length > 0 ? `<${names}>` : '';
};
/** The type with its own parameters, as in `Job<T>`. */
const instance = (node) => nameOf(node) + typeArguments(node);

/**
 * Whether a name in a probe means today's declaration, which then has probes of its own. Any other keeps its released
 * text, so a union may grow where it is a parameter, and not where it is a result.
 */
function isCurrent(node) {
  if (node.type === 'ClassDeclaration') return true;
  if (node.type === 'TSInterfaceDeclaration') return Boolean(exportOf(nameOf(node)));
  // The compiler cannot compare two of these. The programs check what they give.
  const isComputed = /^TS(Conditional|Mapped)Type$/.test(node.typeAnnotation?.type);
  return isComputed && (Boolean(exportOf(nameOf(node))) || nameOf(node) === 'OptionName');
}

/** The names of the options of a type. */
function keysOf(type) {
  const members = (list) => list.flatMap(({ key }) => key?.name ?? []);
  if (type.type === 'TSTypeLiteral') return members(type.members);
  if (type.type === 'TSIntersectionType') return type.types.flatMap(keysOf);
  const [node] = declared((type.typeName ?? type.expression)?.name);
  if (node?.type === 'TSTypeAliasDeclaration') return keysOf(node.typeAnnotation);
  return node?.extends ? [...members(node.body.body), ...node.extends.flatMap(keysOf)] : [];
}

/** Options are spelled out, since the compiler objects to an unknown one only in a literal. */
function argumentFor({ type, argument, name, typeAnnotation }) {
  if (type === 'RestElement') return `...${argument.name}`;
  const keys = name === 'options' ? keysOf(typeAnnotation.typeAnnotation) : [];
  return keys.length > 0
    ? `{ ...options!, ${[...new Set(keys)].map((key) => `${key}: options!.${key}`)} }`
    : name;
}

/** Functions of the released signature that pass their arguments on: all of them, and only the required ones. */
function calls(callee, signature, result = text(signature.returnType?.typeAnnotation)) {
  const params = signature.params.filter(({ name }) => name !== 'this');
  const head = `${text(signature.typeParameters)}(${params.map(text)}): ${result === 'this' ? 'Self' : result}`;
  const self = signature.params.find(({ name }) => name === 'this');
  if (self && typeOf(self) !== 'void')
    callee = callee.replace('self', `(self as unknown as ${typeOf(self)})`);
  return [params.map(argumentFor), params.filter(({ optional }) => !optional).map(argumentFor)].map(
    (args) => `${head} => ${callee}${typeArguments(signature)}(${args})`,
  );
}

/** Ways to use one member of `target`. */
function uses(member, target) {
  const { key, kind, value, computed, optional, readonly } = member;
  if (member.type === 'TSCallSignatureDeclaration') return calls(target, member);
  if (member.type === 'TSConstructSignatureDeclaration') return calls(`new ${target}`, member);
  if (member.type === 'TSIndexSignature') return [`(): ${typeOf(member)} => ${target}['any']!`];
  const access = computed ? `${target}[${text(key)}]` : `${target}.${key.name}`;
  if (kind === 'method') return calls(access + (optional ? '!' : ''), value ?? member);
  const read = (type) => `${access} satisfies ${type}`;
  const write = (type) => `(value: ${type}) => (${access} = value)`;
  if (kind === 'get') return [read(text(value.returnType.typeAnnotation))];
  if (kind === 'set') return [write(typeOf(value.params[0]))];
  // A field with a constant has no annotation.
  const type = optional ? `undefined | (${typeOf(member)})` : typeOf(member) || text(value);
  return readonly ? [read(type)] : [read(type), write(type)];
}

function* memberProbes(node) {
  const [name, generic, type] = [nameOf(node), text(node.typeParameters), instance(node)];
  const bases = node.superClass
    ? [text(node.superClass) + text(node.superTypeArguments)]
    : node.extends?.map(text);
  for (const base of bases ?? []) yield [name, `${generic}(self: ${type}): ${base} => self`];
  for (const member of node.body.body) {
    if (member.key?.type === 'PrivateIdentifier' || member.kind === 'constructor') continue;
    const label = member.key ? `${name}.${text(member.key)}` : name;
    if (member.accessibility === 'protected') {
      const subclass = `abstract class Probe${generic} extends ${type} { probe = [${uses(member, 'this')}]; }`;
      yield [label, `() => { ${subclass} }`];
    } else if (member.static) yield [label, `[${uses(member, name)}]`];
    else {
      const givesThis = text(member.value?.returnType?.typeAnnotation) === 'this';
      const self = givesThis ? `<Self extends ${type}>(self: Self)` : `(self: ${type})`;
      yield [label, `${generic}() => ${self} => [${uses(member, 'self')}]`];
    }
  }
}

function* constructorProbes(node, path) {
  let constructor;
  for (let one = node; one && !constructor; [one] = declared(one.superClass?.name))
    constructor = one.body.body.find(({ kind }) => kind === 'constructor')?.value;
  const params = constructor?.params;
  if (params) {
    const signature = { params, typeParameters: node.typeParameters };
    yield [`new ${nameOf(node)}`, `[${calls(`new ${path}`, signature, instance(node))}]`];
  } else
    yield [`new ${nameOf(node)}`, `(...args: ConstructorParameters<typeof ${path}>) => new ${path}(...args)`];
}

function* interfaceProbes(node) {
  const [name, generic, type] = [nameOf(node), text(node.typeParameters), instance(node)];
  yield [name, `${generic}(key: keyof Released${type}): keyof ${type} => key`];
  // Programs only write options, so those may come to accept more.
  if (!name.endsWith('Options')) yield* memberProbes(node);
  if (MADE_BY_LIBRARY.test(name)) return;
  yield [`implements ${name}`, `${generic}(own: Released${type}): ${type} => own`];
  for (const { key, kind, computed } of node.body.body) {
    if (kind !== 'method' || computed) continue;
    const given = `Parameters<NonNullable<${type}['${key.name}']>>`;
    yield [
      `implements ${name}.${key.name}`,
      `${generic}(own: Released${type}): ((...args: ${given}) => unknown) => own.${key.name}!`,
    ];
  }
}

function* exportProbes({ name, path, isValue }) {
  for (const node of declared(name)) {
    if (node.type === 'TSDeclareFunction') yield [name, `[${calls(path, node)}]`];
    else if (node.type === 'VariableDeclaration')
      yield [name, `(): ${typeOf(node.declarations[0].id)} => ${path}`];
    else {
      const generic = text(node.typeParameters);
      const [full, short] = [typeArguments(node), typeArguments(node, (param) => !param.default)];
      yield [name, `${generic}(full: ${path}${full}, short: ${path}${short}) => {}`];
      if (node.typeAnnotation?.type === 'TSUnionType')
        yield [name, `${generic}(value: ${name}${full}): ${path}${full} => value`];
      if (isValue) yield* constructorProbes(node, path);
    }
  }
}

function* tkOptionProbes() {
  for (const { key } of declared('OptionNames')[0].body.body) {
    const kind = `'${key.name ?? key.value}'`;
    const [names, type] = [`Words<OptionNames[${kind}]>`, `WidgetOptions<${kind}>`];
    yield [type, `(name: ${names}): keyof ${type} => name`];
    yield [type, `(options: { [Name in ${names}]?: OptionType<Name> }): ${type} => options`];
  }
}

/** Each line, with the name of what it uses. `fileOf` says where a declaration is that no entry point exports. */
export function probeLines(fileOf) {
  const types = all.body.body.filter(({ type }) => /^(Class|TSInterface|TSTypeAlias)/.test(type));
  const head = types.flatMap((node) => {
    const name = nameOf(node);
    if (!isCurrent(node)) return [[name, text(node)]];
    const copy = node.type === 'TSInterfaceDeclaration' ? text(node).replace(name, `Released${name}`) : '';
    return [[name, `import { ${name} } from '${exportOf(name)?.from ?? fileOf(name)}'; ${copy}`]];
  });
  const probes = [
    ...exports.flatMap((one) => [...exportProbes(one)]),
    ...types.filter(({ type }) => type === 'ClassDeclaration').flatMap((node) => [...memberProbes(node)]),
    ...types
      .filter((node) => node.type === 'TSInterfaceDeclaration' && isCurrent(node))
      .flatMap((node) => [...interfaceProbes(node)]),
    ...tkOptionProbes(),
  ];
  return [
    ...entries.map(({ id }, index) => [id.value, `import * as entry${index} from '${id.value}';`]),
    ...head,
    ...probes.map(([label, code]) => [label, `void (${code});`]),
  ];
}
