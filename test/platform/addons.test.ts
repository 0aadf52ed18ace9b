import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { watchAddons } from '../../src/platform/addons.js';
import { folderWith } from '../support/project.js';

test('require() loads an addon through process.dlopen', () => {
  const { dlopen } = process;
  onTestFinished(() => void (process.dlopen = dlopen));
  watchAddons({
    before(path) {
      throw new Error(`refused ${path}`);
    },
  });
  const addon = join(folderWith({ 'empty.node': '' }), 'empty.node');
  expect(() => createRequire(import.meta.url)(addon)).toThrow(/^refused .*empty\.node$/);
});
