import { describe } from 'vitest';
import { sampleSuite } from '../../package/sample-suite.js';
import { edit, readmeFiles } from '../../package/samples.js';
import { project } from '../../support/project.js';

describe.skipIf(!process.features.typescript)("under Node's own type stripping, with no tsx", () => {
  const files = readmeFiles('ts', 'import');
  // Node takes a file's name as it is written.
  for (const name of ['tk.ts', 'headless.ts']) files[name] = edit(files[name], ['./work.js', './work.ts']);
  sampleSuite(
    () => project(files),
    (program) => [`${program}.ts`],
  );
});
