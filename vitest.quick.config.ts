// The tests that need no toolkit, display or network. A new file or folder is one of them unless it is left out here.
import { defineConfig } from 'vitest/config';
import { fixturesAsPackage } from './test/support/fixtures-package.js';
import full from './vitest.config.js';

export default defineConfig({
  test: {
    ...full.test,
    exclude: [
      'test/toolkits/!(headless)/**',
      'test/examples/!(*headless*)',
      // These install packages, or drive other people's programs.
      'test/{cli,package,tools}/**',
      // These start a program for each sample and each contender.
      'test/{docs,bench}.test.ts',
    ],
    alias: [{ find: /^(?:\.\.?\/)+fixtures\/work\.js$/, replacement: `${fixturesAsPackage()}/work.js` }],
    globalSetup: [],
    provide: { toolkits: [] },
    env: { DISPLAY: '', WAYLAND_DISPLAY: '' },
    fileParallelism: true,
    maxWorkers: '100%',
  },
});
