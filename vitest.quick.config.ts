// The tests that need no toolkit, display or network. A new file or folder is one of them unless it is left out here.
import { defineConfig } from 'vitest/config';
import { fixturesAsPackage } from './test/support/fixtures-package.js';
import { common } from './vitest.config.js';

export default defineConfig({
  plugins: [fixturesAsPackage],
  test: {
    ...common,
    exclude: [
      'test/toolkits/!(headless)/**',
      'test/examples/!(*headless*)',
      'test/driver/!(headless*)',
      // These install packages, or drive other people's programs.
      'test/{cli,package,tools}/**',
      // These start a program for each sample and each contender.
      'test/{docs,tutorial,bench}.test.ts',
      // The stress tests, which take most of the time: they start many workers, or make very large values.
      'test/tasks/{broken-transport,endless-waits,faults,large-values,minified-errors,same-function}.test.ts',
      'test/core/random-trees.test.ts',
      // These wait for seconds on purpose.
      'test/debug/{debugger,stalls}.test.ts',
    ],
    // These start a compiler in each of their workers.
    testNamePattern: /^(?!.*under (?:tsx|vitest|node --import tsx))/,
    provide: { toolkits: [] },
    env: { ...common.env, WAYLAND_DISPLAY: '' },
  },
});
