import { expect, test } from 'vitest';
import { isSingleExecutable } from '../../src/platform/single-executable.js';

test('node:sea has isSea(), which is false under the node command', () => {
  expect(process.getBuiltinModule('node:sea').isSea).toBeTypeOf('function');
  expect(isSingleExecutable()).toBe(false);
});
