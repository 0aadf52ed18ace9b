// The examples are tested in the debug mode, which must find nothing to warn of.
import { afterAll, expect } from 'vitest';
import { DEBUG } from './debugging.js';

if (/[\\/]test[\\/]examples[\\/][^\\/]+$/.test(expect.getState().testPath)) {
  Object.assign(process.env, DEBUG);
  const warnings = [];
  process.on('warning', ({ name, message }) => name === 'AsyncGuiWarning' && warnings.push(message));
  afterAll(async () => {
    await new Promise((resolve) => setImmediate(resolve));
    expect(warnings).toEqual([]);
  });
}
