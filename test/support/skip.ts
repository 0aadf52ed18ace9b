import { TestRunner } from 'vitest';

/** Skips the running test for want of a system package, which only `npm test` installs. In CI the test goes on, and fails. */
export function skipUnless(isInstalled, what) {
  TestRunner.getCurrentTest().context.skip(!isInstalled && !process.env.CI, `${what} is not installed`);
}
