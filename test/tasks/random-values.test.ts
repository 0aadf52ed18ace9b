// Values of any shape and size arrive as structured clone gives them, down to their order and what they share.
import { ProcessTask, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { afterAll, describe, expect, test } from 'vitest';
import { range } from '../support/engine.js';

/** A value of about `size` parts. It uses nothing from outside itself, so that a worker can make the same one. */
function build(seed, size) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (...choices) => choices[below(choices.length)];
  const [objects, blocks] = [[], []];
  const keep = (object) => (objects.push(object), object);
  let longLeft = size > 1000 ? 4 : Number(below(4) === 0);

  // Around the lengths at which the format changes.
  const length = () =>
    below(10) === 0 && longLeft-- > 0
      ? pick(24 * 1024, 48 * 1024, 2 ** 18) + below(3) - 1
      : pick(0, 1, below(14), below(14), 47 + below(3), 127 + below(3));
  const text = () => {
    const count = length();
    const unit = pick('ab', 'c\0"\\', 'ÿé', 'Ā語', '😀x', '\ud800', 'a\udc00') + below(1000);
    return unit.repeat(Math.ceil(count / unit.length)).slice(0, count) + pick('', '', '', '\udbff');
  };
  const key = () =>
    pick(
      text,
      () => String(below(300)),
      () => `k${below(1e6)}`,
      () => pick('a', 'b', 'c'),
      () => pick('__proto__', 'constructor', 'toString', '', '-1', '01', '1.5', '4294967295'),
    )();
  const number = () =>
    pick(below(100), -below(2 ** 31), below(2 ** 32), below(1e6) / 7, -0, NaN, -Infinity, 2 ** 53);
  const bigint = () => BigInt(below(100) - 50) ** BigInt(below(40));
  const primitive = () =>
    pick(text, text, number, number, bigint, () => pick(true, false, null, undefined))();
  const block = () => {
    const count = length();
    const made = new ArrayBuffer(count, below(3) ? undefined : { maxByteLength: count + 64 });
    const bytes = new Uint8Array(made);
    for (let i = 0; i < count; i += 1 + (i >> 10)) bytes[i] = below(256);
    blocks.push(made);
    return made;
  };
  const view = () => {
    const buffer = below(2) && blocks.length > 0 ? blocks[below(blocks.length)] : block();
    const View = pick(
      DataView,
      Uint8Array,
      Uint8ClampedArray,
      Int8Array,
      Int16Array,
      Uint32Array,
      Float32Array,
      Float64Array,
      BigInt64Array,
    );
    const unit = View.BYTES_PER_ELEMENT ?? 1;
    const room = Math.floor(buffer.byteLength / unit);
    const start = below(room + 1);
    const toEnd = buffer.byteLength % unit === 0 && below(2);
    return new View(buffer, start * unit, toEnd ? undefined : below(room - start + 1));
  };
  const object = () =>
    pick(
      block,
      view,
      () => new Date(pick(below(2 ** 32) * 1000, -1, NaN)),
      () => new RegExp(pick('', 'a/b', '\n', '(?<n>語)+'), pick('', 'gi', 'suy', 'dm')),
      () => Object(pick(text, number, bigint, () => false)()),
      () => new (pick(Error, TypeError, RangeError, SyntaxError))(text()),
    )();
  // An earlier object may be one that is still being filled, which makes a cycle.
  const leaf = () =>
    below(3) ? primitive() : below(2) && objects.length > 0 ? objects[below(objects.length)] : keep(object());
  const put = (target, name, value) =>
    Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });

  const containers = [
    () => [[], (list, item) => list.push(item)],
    () => [[], (list, item) => (list[list.length + pick(0, 0, 1, 3)] = item)],
    () => [
      Object.assign([], { length: pick(150, 5000, 2 ** 32 - 1) }),
      (list, item) => (list[below(list.length)] = item),
    ],
    () => [[], (list, item) => (below(8) ? list.push(item) : put(list, key(), item))],
    () => [{}, (record, item) => put(record, key(), item)],
    () => [{}, (record, item, index) => (record[`field${index}`] = item)],
    () => [Object.create(null), (record, item) => put(record, key(), item)],
    () => [new Map(), (map, item) => (below(2) ? map.set(leaf(), item) : map.set(item, leaf()))],
    () => [new Set(), (set, item) => set.add(item)],
  ];
  const make = (budget, depth) => {
    if (budget <= 1 || depth > 200) return leaf();
    const [container, add] = pick(...containers)();
    keep(container);
    const count = Math.min(budget - 1, pick(1, 2, below(20), 127 + below(3), budget >> 2, budget));
    // One part may have nearly all of the rest, as a huge array in a field has.
    const heir = below(2) ? below(count) : -1;
    for (let index = 0; index < count; index++) {
      const share = heir < 0 ? Math.floor((budget - 1) / count) : index === heir ? budget - count : 1;
      add(container, make(share, depth + 1), index);
    }
    return container;
  };
  let value = make(size, 0);
  for (let levels = pick(0, 0, 0, 15 + below(3), 100); levels > 0; levels--)
    value = pick([value], { value }, new Map([[0, value]]), new Set([value]));
  return value;
}

/** All that can be told of a value, a line for each object. Objects are numbered in the order of their first use. */
function outline(root) {
  const digest = (data) =>
    process.getBuiltinModule('node:crypto').createHash('md5').update(data, 'utf16le').digest('hex');
  const numbers = new Map();
  const name = (value) => {
    if (typeof value === 'string') return value.length > 200 ? digest(value) : JSON.stringify(value);
    if (Object(value) !== value) return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  const lengthWhenGrown = (view) => {
    const { buffer } = view;
    if (!buffer.resizable) return undefined;
    buffer.resize(buffer.byteLength + 64);
    const { byteLength } = view;
    buffer.resize(buffer.byteLength - 64);
    return byteLength;
  };
  const partsOf = (object) => {
    if (object instanceof Map) return [...object].flat();
    if (object instanceof Set) return [...object];
    if (object instanceof Error) return [object.name, object.message, ...Object.keys(object)];
    if (object instanceof RegExp) return [object.source, object.flags];
    if (object instanceof ArrayBuffer)
      return [object.resizable, object.maxByteLength, digest(new Uint8Array(object).slice())];
    if (ArrayBuffer.isView(object))
      return [object.buffer, object.byteOffset, object.byteLength, lengthWhenGrown(object)];
    if ([Date, String, Number, BigInt, Boolean].some((Class) => object instanceof Class))
      return [object.valueOf()];
    return Reflect.ownKeys(object).flatMap((key) => [key, object[key]]);
  };
  const lines = [name(root)];
  for (const [object, number] of numbers)
    lines.push(`#${number} ${Object.getPrototypeOf(object)?.constructor.name}: ${partsOf(object).map(name)}`);
  return lines;
}

function* each(values) {
  yield* values;
}

const CASES = [...range(40, (seed) => [seed, 1 + seed * 4]), ...range(5, (i) => [1000 + i, 4000])].map(
  ([seed, size]) => {
    const value = build(seed, size);
    return { seed, size, value, expected: outline(structuredClone(value)) };
  },
);

/** Gives the first line that differs, since a diff of the whole would take minutes. */
function compare(lines, { seed, expected }) {
  const at = expected.findIndex((line, i) => line !== lines[i]);
  expect([lines[at], lines.length], `seed ${seed}`).toEqual([expected[at], expected.length]);
}

describe.each([Task, ProcessTask])('%o', (Kind) => {
  const engine = new HeadlessEngine({ maxThreads: 1, maxProcesses: 1 });
  afterAll(() => engine.close());

  test('an argument arrives as structured clone would give it', async () => {
    const outlines = await engine.start(CASES.map(({ value }) => new Kind(outline, value)));
    CASES.forEach((one, i) => compare(outlines[i], one));
  });

  test('a result arrives as structured clone would give it', async () => {
    const results = await engine.start(CASES.map(({ seed, size }) => new Kind(build, seed, size)));
    CASES.forEach((one, i) => compare(outline(results[i]), one));
  });

  test('the values of a stream arrive as structured clone would give them', async () => {
    const values = await engine.start(function* () {
      return yield* (yield* new Kind(
        each,
        CASES.map(({ value }) => value),
      ).stream()).toArray();
    });
    CASES.forEach((one, i) => compare(outline(values[i]), one));
  });
});
