import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { node, project, root } from '../support/project.js';

/** Runs a program of test/fixtures/platform, with the source that it imports bundled in, and gives what it printed. */
export async function runFixture(name, { flags = [], files = {} } = {}) {
  const folder = project(files);
  buildSync({
    entryPoints: [join(root, 'test/fixtures/platform', name)],
    outfile: join(folder, 'main.js'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
  });
  const { code, stdout, stderr } = await node(folder, [...flags, 'main.js']);
  expect(code, stderr).toBe(0);
  return { printed: JSON.parse(stdout), stderr };
}
