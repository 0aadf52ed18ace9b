import { locate } from '../../platform/inspector.js';

// One side recognizes an error class of the other side by its name. But a minifier hands out the same few short names
// in each bundle, so such a name proves nothing. A minified class is recognized by its position, if both sides have
// loaded the same file, and otherwise by the `name` or `code` that it gives its errors, and by its source.

export interface ClassIdentity {
  /** The class's own name. For a minified class, the `name` or else the `code` that it gives its errors, if any. */
  readonly name: string | undefined;
  /** Set for a minified class. It has the source, without the words that a minifier may have made up, and its place. */
  readonly minified?: { readonly source: string; readonly file?: string; readonly position?: string };
}

type Class = { readonly name: string; readonly prototype: unknown };

const MAX_MINIFIED_NAME = 3;
const SHORT_WORD = /(?<![\w$])[a-z_$][\w$]{0,2}(?![\w$])/gi;

export function identify(errorClass: Class): ClassIdentity {
  const { name } = errorClass;
  if (name.length > MAX_MINIFIED_NAME) return { name };
  const source = Function.prototype.toString.call(errorClass);
  // A short name that a person wrote starts with a capital, and its source still has spaces. A minifier with
  // --keep-names also keeps the real name, in quotes.
  const isWritten = /^[A-Z]/.test(name) && (/^[^{]*\s\{/.test(source) || source.includes(`"${name}")`));
  if (isWritten) return { name };
  const code = constantOf(errorClass, source, 'code');
  return {
    name: constantOf(errorClass, source, 'name') ?? (code && `code ${code}`),
    minified: {
      source: source.replace(SHORT_WORD, '_'),
      ...placeOf(errorClass),
    },
  };
}

/** The text that a class gives a field of all its errors. Its constructor cannot be run to find out. */
function constantOf({ prototype }: Class, source: string, key: string): string | undefined {
  const value: unknown = Object.getOwnPropertyDescriptor(prototype, key)?.value;
  if (typeof value === 'string') return value;
  // This matches an assignment or a field, a field as compilers write it for older targets, or a getter.
  const lead = String.raw`(?:this\.|[{;}]\s*)${key}\s*=|\(this,\s*["']${key}["'],|get ${key}\(\)\s*\{\s*return`;
  return new RegExp(String.raw`(?:${lead})\s*(["'\`])([\w .:-]+)\1\s*[,;)}]`).exec(source)?.[2];
}

function placeOf(errorClass: Class): { file: string; position: string } | undefined {
  try {
    const place = locate(errorClass);
    // The id starts with the script's number, which differs between the two sides.
    return place?.url ? { file: place.url, position: place.id.replace(/^\d+/, '') } : undefined;
  } catch {
    return undefined; // There is no inspector.
  }
}

/** The one of these classes that has this identity. Of several with one written name, that is the last. */
export function findClass<T extends ClassIdentity>(
  wanted: ClassIdentity,
  classes: readonly T[],
): T | undefined {
  const { name, minified } = wanted;
  const same = classes.findLast(
    (known) => inOneFile(wanted, known) && known.minified?.position === minified?.position,
  );
  if (same) return same;
  const alike = classes.filter(
    (known) =>
      name &&
      !inOneFile(wanted, known) &&
      known.name === name &&
      (!minified || !known.minified || known.minified.source === minified.source),
  );
  return alike.length === 1 || alike.every((known) => !known.minified) ? alike.at(-1) : undefined;
}

/** Whether a class that was not found might be this one all the same. */
export function mightBe(wanted: ClassIdentity, known: ClassIdentity): boolean {
  if (!known.minified || inOneFile(wanted, known)) return false;
  if (known.name) return known.name === wanted.name;
  return !wanted.minified || wanted.minified.source === known.minified.source;
}

/**
 * Whether both classes are minified and come from one file. If so, their positions settle whether they are the same.
 */
function inOneFile(a: ClassIdentity, b: ClassIdentity): boolean {
  return a.minified?.file !== undefined && a.minified.file === b.minified?.file;
}
