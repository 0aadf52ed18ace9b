// Node reads its extra certificates as it starts, which can triple the time that it takes. The tests start it thousands
// of times, so the configuration clears the variable, and this gives it back to the files that use the npm registry.
import { expect, inject } from 'vitest';

const usesRegistry = /[\\/]test[\\/](?:cli|package|tools)[\\/][^\\/]+$/.test(expect.getState().testPath);
if (usesRegistry) process.env.NODE_EXTRA_CA_CERTS = inject('certificates');
