import { expect, test } from 'vitest';
import { mayHaveNamedKeys } from '../../src/platform/array-keys.js';

test("util.inspect with maxArrayLength 0 shows an array's named keys after its count of items", () => {
  const numbers = Array.from({ length: 1000 }, (_, index) => index);
  expect(mayHaveNamedKeys(numbers)).toBe(false);
  expect(mayHaveNamedKeys(Object.assign([...numbers], { total: 1 }))).toBe(true);
  expect(mayHaveNamedKeys(Object.assign([...numbers], { note: '2 more items' }))).toBe(true);
});
