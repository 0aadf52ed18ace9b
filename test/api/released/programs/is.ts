import assert from 'node:assert/strict';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Checks a value when the program runs, and its inferred type when it is compiled. */
export function is<Expected>(expected: Expected) {
  return <Actual>(actual: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]): void =>
    assert.deepEqual(actual, expected);
}
