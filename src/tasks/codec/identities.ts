import { LimitError } from '../common/errors.js';
import { ObjectTable } from './object-table.js';

/** Up to this many objects, searching a list is quicker than making a Map. */
const FEW = 12;
/** Each object takes about a hundred bytes on either side, so more than this would come near the heap's limit. */
const MAX_OBJECTS = 2 ** 24;
const MAX_SHAPES = 1024;

/** Numbers the objects of one value in the order in which they are met, and its lists of keys. */
export class Identities {
  count = 0;
  readonly #few: object[] = [];
  #many: ObjectTable | undefined;
  /**
   * In a second reading, this has the objects whose numbers differ from the first. The shared table may still give such
   * a number for the object that had it before, and `findOrAdd` must not believe that.
   */
  readonly #reassigned: Map<number, object> | undefined;
  /** The lists of keys that have a number, grouped by their first key. */
  #shapes: Map<string, { readonly keys: readonly string[]; readonly id: number }[]> | undefined;
  #shapeCount = 0;
  /** For each level of nesting: the keys of the last object, and whether the object before it had the same. */
  #levels: { keys: readonly string[]; areRepeating: boolean }[] | undefined;

  /** A second reading of a value uses the table of the first, which saves the time and the memory of another. */
  constructor(earlier?: Identities) {
    this.#many = earlier && earlier.#many;
    this.#reassigned = this.#many && new Map();
  }

  /** Returns the number of an object that has been met before. Any other gets the next number, and -1 is returned. */
  findOrAdd(object: object): number {
    const many = this.#many;
    const id = many ? (many.get(object) ?? -1) : this.#few.indexOf(object);
    if (id >= 0 && id < this.count && (this.#reassigned?.get(id) ?? object) === object) return id;
    if (this.count === MAX_OBJECTS) {
      throw new LimitError(
        'A value of over 16 million objects is too large to cross to or from a worker. Send it in pieces, or as typed arrays.',
      );
    }
    if (many && id !== this.count) {
      if (id < 0) many.add(object, this.count);
      else many.replace(object, this.count);
      this.#reassigned?.set(this.count, object);
    }
    if (!many && this.#few.push(object) > FEW) {
      this.#many = new ObjectTable();
      for (const [index, one] of this.#few.entries()) this.#many.add(one, index);
    }
    this.count++;
    return -1;
  }

  /** Like `Object.keys`, but the rows of a table share one list. A list for each would be most of the garbage. */
  keysOf(object: object, level: number): readonly string[] {
    if (this.count <= FEW) return Object.keys(object);
    this.#levels ??= [];
    this.#levels[level] ??= { keys: [], areRepeating: false };
    const last = this.#levels[level]!;
    if (last.areRepeating && hasJustKeys(object, last.keys)) return last.keys;
    const keys = Object.keys(object);
    last.areRepeating = keys.length > 0 && last.keys[0] === keys[0] && isSameList(last.keys, keys);
    last.keys = keys;
    return keys;
  }

  /**
   * Returns the number of this list of keys, or its complement (`~`) if the list is new. It returns nothing while the
   * value is too small to gain from numbers, or when the table is full.
   */
  shapeOf(keys: readonly string[]): number | undefined {
    if (this.count <= FEW) return undefined;
    this.#shapes ??= new Map();
    const shapes = this.#shapes;
    const alike = shapes.get(keys[0]!) ?? [];
    for (const shape of alike) if (isSameList(shape.keys, keys)) return shape.id;
    if (this.#shapeCount === MAX_SHAPES || alike.length === 4 * FEW) return undefined;
    shapes.set(keys[0]!, [...alike, { keys, id: this.#shapeCount }]);
    return ~this.#shapeCount++;
  }
}

function hasJustKeys(object: object, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in object)
    if (key !== keys[count++] || !Object.prototype.hasOwnProperty.call(object, key)) return false;
  return count === keys.length;
}

/** Compares two lists of keys. The caller has compared their first keys already. */
function isSameList(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 1; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
