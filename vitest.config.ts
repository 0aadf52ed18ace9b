import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/toolkits/windows/**'],
    globalSetup: 'test/support/display-setup.ts',
    setupFiles: 'test/support/examples-setup.ts',
    // The files share one display and one pointer, and some count on having the cores.
    fileParallelism: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 5 } },
    // Tests import the built package by its name, and Node loads it as it does for users.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
  },
});
