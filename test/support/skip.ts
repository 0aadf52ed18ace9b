import { TestRunner } from 'vitest';

/** Skips the running test for want of a system package, which only `npm test` installs. In CI the test goes on, and fails. */
export function skipUnless(isInstalled, what) {
  TestRunner.getCurrentTest().context.skip(!isInstalled && !process.env.CI, `${what} is not installed`);
}

/** Skips the running test on Windows, which lacks what it is about. */
export function needsUnix(what) {
  TestRunner.getCurrentTest().context.skip(process.platform === 'win32', `It needs ${what}`);
}
