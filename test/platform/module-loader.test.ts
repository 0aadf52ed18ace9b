import { expect, test } from 'vitest';
import { LAST_TESTED_NODE } from '../../src/platform/module-loader.js';
import { runFixture } from './run-fixture.js';

const files = {
  'plain.js': 'export const value = 1;',
  'awaits.js': 'export const value = await 2;',
  'throws.js': 'throw new Error();',
  'imported.js': "import './inner.js';",
  'inner.js': '',
  'refused.js': '',
  'hooked.js': '',
  'other.cjs': '',
  'own/value.cjs': "module.exports = 'own';",
  'own/required.cjs': '',
};

test.each([
  [
    "the ES module loader's cache, and ModuleWrap",
    'cached',
    [{ exports: { value: 1 } }, { exports: { value: 2 } }, {}, null],
  ],
  [
    "Module.prototype.load, and the loader's cache or registerHooks",
    'loads',
    [true, 'loaded', 'refused', true],
  ],
  ['Module.register', 'byHook', 'by the hook'],
  ['Module.prototype._compile', 'ran', 'own'],
  ['require.extensions', 'hooked', ['own', 'compiled']],
  ['process.moduleLoadList', 'builtIns', [true, false]],
])('%s', async (_, key, expected) => {
  const { printed } = await runFixture('module-loader.js', { files });
  expect(printed[key]).toEqual(expected);
});

test('ModuleWrap.evaluate has been tried in this version of Node', () => {
  expect(parseInt(process.versions.node)).toBeLessThanOrEqual(LAST_TESTED_NODE);
});
