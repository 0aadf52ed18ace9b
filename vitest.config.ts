import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { fixturesAsPackage } from './test/support/fixtures-package.js';
import {
  NEED_ADDONS,
  NEED_ADDONS_AND_THE_CORES,
  NEED_THE_CORES,
  NEED_WINDOWS,
} from './test/support/groups.js';
import { LongestFirst } from './test/support/sequencer.js';

/** The settings that every run of the tests has. */
export const common = {
  include: ['test/**/*.test.ts'],
  setupFiles: ['test/support/examples-setup.ts'],
  env: { DISPLAY: '', NODE_EXTRA_CA_CERTS: '' },
  // Many of the tests mostly wait.
  maxWorkers: 2 * availableParallelism(),
  testTimeout: 60_000,
  hookTimeout: 60_000,
  // A poll that looks more often takes the cores from the program that it waits for.
  expect: { poll: { timeout: 30_000, interval: 20 } },
  // Tests import the built package by its name, and Node loads it as it does for users.
  server: { deps: { external: [/\/dist\/.*\.js$/] } },
};

function group(name, { addons = false, ...settings }) {
  return {
    plugins: [fixturesAsPackage],
    test: {
      ...common,
      name,
      globalSetup: 'test/support/toolkits-setup.ts',
      setupFiles: [...common.setupFiles, 'test/support/certificates-setup.ts'],
      provide: { addons, certificates: process.env.NODE_EXTRA_CA_CERTS ?? '' },
      ...settings,
    },
  };
}

export default defineConfig({
  test: {
    sequence: { sequencer: LongestFirst },
    projects: [
      group('main', {
        exclude: [...NEED_ADDONS, ...NEED_ADDONS_AND_THE_CORES, ...NEED_THE_CORES, ...NEED_WINDOWS],
      }),
      group('addons', { include: NEED_ADDONS, addons: true }),
      group('alone', { include: NEED_THE_CORES, maxWorkers: 1 }),
      group('addons-alone', { include: NEED_ADDONS_AND_THE_CORES, addons: true, maxWorkers: 1 }),
    ],
  },
});
