// The adapter in examples/athena passes the conformance suite, as its author would run that.
import { conformanceChecks, virtualDisplay } from 'async-gui/testing';
import { expect, inject, test } from 'vitest';

if (inject('toolkits').length === 0) test.skip('there is no display');
else {
  await virtualDisplay();
  const { harness } = await import('../../examples/athena/harness.js');
  const checks = conformanceChecks(harness, { timeout: 20_000 });
  const skipped = [];
  // In CI nothing may be skipped, so the reasons are collected here.
  for (const { name, run } of checks) test(name, () => run({ skip: (reason) => skipped.push(reason) }));

  test('it is told which checks do not apply, and why', () => {
    expect(new Set(checks.leftOut.map(({ reason }) => reason))).toEqual(
      new Set([
        'The harness has no createLoop.',
        'The harness has no pressEvent.',
        'The harness has no showBoard.',
        ...skipped,
      ]),
    );
    expect(skipped).toContain('The toolkit declines the dialog: The Athena widgets have no file dialog.');
    expect(skipped).toContain('The toolkit has no hook watchProperty.');
    expect(checks.length - skipped.length).toBeGreaterThan(20);
  });
}
