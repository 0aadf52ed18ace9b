import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, node, root } from './support/project.js';

test.each([
  ['util/a.ts', '../platform/inspector.js', 1],
  ['platform/a.ts', '../core/runtime/job.js', 1],
  ['core/runtime/a.ts', '../../time/clock.js', 1],
  ['core/runtime/a.ts', 'node:worker_threads', 1],
  ['core/runtime/a.ts', '../operations/all.js', 1],
  ['core/operations/a.ts', '../streams/stream.js', 1],
  ['core/streams/a.ts', '../sync/queue.js', 1],
  ['core/sync/a.ts', '../streams/stream.js', 0],
  ['tasks/codec/a.ts', '../protocol/packets.js', 1],
  ['tasks/protocol/a.ts', '../transport/child.js', 1],
  ['tasks/pool/a.ts', '../../engine/engine.js', 1],
  ['tasks/pool/a.ts', '../worker/server.js', 1],
  ['tasks/pool/a.ts', '../task.js', 1],
  ['tasks/worker/a.ts', '../pool/pool.js', 1],
  ['tasks/codec/a.ts', '../executors/executor.js', 1],
  ['tasks/a.ts', './worker/server.js', 1],
  ['tasks/pool/a.ts', '../protocol/messages.js', 0],
  ['engine/a.ts', '../toolkits/tk/index.js', 1],
  ['toolkits/headless/a.ts', '../tk/index.js', 1],
  ['i18n/a.ts', '../toolkits/tk/index.js', 1],
  ['engine/a.ts', '../debug/trace.js', 1],
  ['debug/a.ts', '../toolkits/headless/index.js', 1],
  ['engine/a.ts', '../tasks/task.js', 0],
])('the linter on src/%s importing %s exits with %d', async (file, specifier, code) => {
  const folder = folderWith({
    '.oxlintrc.json': readFileSync(join(root, '.oxlintrc.json')),
    [`src/${file}`]: `export * from '${specifier}';`,
  });
  const result = await node(folder, [join(root, 'node_modules/oxlint/bin/oxlint')]);
  expect([result.code, result.stdout.includes('no-restricted-imports')]).toEqual([code, code === 1]);
});

test.each([
  ['a cycle of imports', "export { a } from './a.js';", 1],
  ['a cycle that only a type closes', "import type { A } from './a.js';\nexport type C = A[];", 1],
  ['a chain of imports', '', 0],
])('the linter on %s', async (_, last, code) => {
  const folder = folderWith({
    '.oxlintrc.json': readFileSync(join(root, '.oxlintrc.json')),
    'src/core/a.ts': "import { b } from './b.js';\nexport const a = b;\nexport type A = number;",
    'src/core/b.ts': "import { c } from './c.js';\nexport const b = c;",
    'src/core/c.ts': `${last}\nexport const c = 1;`,
  });
  const result = await node(folder, [join(root, 'node_modules/oxlint/bin/oxlint')]);
  expect([result.code, result.stdout.includes('no-cycle')]).toEqual([code, code === 1]);
});
