import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { lineOf, warningsIn } from '../support/debugging.js';
import { launch, node, project, script, TSX } from '../support/project.js';

const env = { ASYNC_GUI_DEBUG: '1' };
const HEAD = `import { execFileSync } from 'node:child_process';
import { runJobsIfBlocked, sleep } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
const engine = new HeadlessEngine({ minThreads: 0 });
function crunch(ms) {
  for (const end = Date.now() + ms; Date.now() < end; ); // SLOW
}
`;

async function stallsOf(body, more) {
  const { code, stderr } = await script(HEAD + body, { env: { ...env, ...more } });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return warningsIn(stderr)
    .filter((warning) => !warning.includes('still blocked'))
    .map((warning) => warning.split('\n'));
}

test.each(['tsx', 'a bundler'])(
  "a stall has the job and the slow function, with TypeScript's lines, under %s",
  async (tool) => {
    const source = `interface Padding {\n  a: 1;\n}\n${HEAD}
    function prepare(): void { for (const end = Date.now() + 60; Date.now() < end; ); }
    engine.async(function* save() {
      yield* sleep(1);
      prepare();
      crunch(700); // CALL
      prepare();
    })();`;
    const folder = project({ 'main.ts': source });
    if (tool !== 'tsx')
      buildSync({
        entryPoints: [join(folder, 'main.ts')],
        outdir: join(folder, 'out'),
        sourcemap: true,
        minifyWhitespace: true,
      });
    const { stderr } = await node(folder, tool === 'tsx' ? [TSX, 'main.ts'] : ['out/main.js'], env);
    const [warning, ...others] = warningsIn(stderr);
    expect([...warning.split('\n'), ...others]).toEqual([
      expect.stringMatching(
        /^\[ASYNC_GUI_STALL\] The GUI thread was blocked for \d{3,} ms by the job save\./,
      ),
      `    at crunch (${lineOf(source, 'SLOW', 'main.ts')})`,
      `    at save (${lineOf(source, 'CALL', 'main.ts')})`,
    ]);
  },
);

test.each([
  [
    'in the first turn of a program',
    'engine.start(function save() { crunch(600); });',
    'by the job save',
    'crunch',
  ],
  [
    'just before process.exit()',
    'engine.start(function save() { crunch(600); process.exit(); });',
    'by the job save',
    'crunch',
  ],
  [
    'after an await',
    'engine.start(async function save() { await new Promise(setImmediate); crunch(600); });',
    'by the job save',
    'crunch',
  ],
  [
    'in a plain callback',
    'engine.run(); setTimeout(() => { crunch(600); engine.quit(); });',
    'outside any job',
    'crunch',
  ],
  [
    'in a blocking call',
    "function convert() { execFileSync(process.execPath, ['-e', 'setTimeout(() => {}, 600)']); } engine.start(function save() { convert(); });",
    'by the job save',
    'convert',
  ],
])('a stall %s is reported', async (_, body, culprit, slow) => {
  const stalls = await stallsOf(body);
  expect(stalls.map((lines) => lines.slice(0, 2))).toEqual([
    [expect.stringContaining(culprit), expect.stringContaining(`at ${slow} (main.js:`)],
  ]);
});

test('a loop that never ends is reported while it runs', async () => {
  const source = `${HEAD} engine.start(function* hang() { yield* sleep(1); crunch(Infinity); });`;
  const { output } = launch(project({ 'main.js': source }), ['main.js'], env);
  await expect.poll(() => output.stderr).toContain('at hang');
  expect(warningsIn(output.stderr)[0]).toMatch(
    new RegExp(`is still blocked.* by the job hang.*\n    at crunch \\(${lineOf(source, 'SLOW')}\\)`),
  );
});

test.each(['sleep(1);', 'yield* spawn(() => {});'])(
  'so is one that makes operations: %s',
  async (statement) => {
    const source = `${HEAD} import { spawn } from 'async-gui'; engine.start(function* hang() { for (;;) ${statement} });`;
    const { output } = launch(project({ 'main.js': source }), ['main.js'], env);
    await expect.poll(() => output.stderr).toMatch(/is still blocked.* by the job hang.*\n +at hang/);
  },
);

test('so is native code that does not return', async () => {
  const source = `${HEAD} engine.start(function* () { yield* sleep(100); execFileSync(process.execPath, ['-e', 'process.stdin.resume()'], { stdio: ['inherit', 'ignore', 'ignore'] }); });`;
  const { child, output, ended } = launch(project({ 'main.js': source }), ['main.js'], env);
  await expect.poll(() => output.stderr).toContain('in one call of native code');
  child.stdin.end();
  expect((await ended).stderr).toContain(`main.js:${source.split('\n').length}`);
});

test("the program's start and a toolkit's own loop are no stalls, and the limit is a setting", async () => {
  const body = `crunch(1500);
    await engine.start(function inLoop() { for (const end = Date.now() + 1500; Date.now() < end; ) runJobsIfBlocked(); });
    await engine.start(sleep(50));
    await engine.start(function brief() { crunch(200); });`;
  expect(await stallsOf(body, { ASYNC_GUI_STALL_MS: '1000' })).toEqual([]);
  const { code, stderr } = await script(HEAD, { env: { ...env, ASYNC_GUI_STALL_MS: 'soon' } });
  expect([code, stderr]).toEqual([1, expect.stringContaining('ASYNC_GUI_STALL_MS must be a number')]);
});

test('taking the stack lets nothing else run in the middle of a job', async () => {
  const source = `${HEAD} const log = [];
    engine.start(() => { queueMicrotask(() => log.push('promise')); process.nextTick(() => log.push('tick')); crunch(400); console.log(log); });`;
  expect((await script(source, { env })).stdout).toBe('[]\n');
});
