// A progress value is what it was when it was reported, wherever the task runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ProcessTask, Task } from 'async-gui';
import { describe, expect, test } from 'vitest';
import { block } from '../fixtures/work.js';
import { headless, range } from '../support/engine.js';
import { folderWith, script } from '../support/project.js';

function reportAndClear(size, rounds) {
  const list = [];
  for (let round = 0; round < rounds; round++) {
    for (let i = 0; i < size; i++) list.push(round);
    this.progress({ round, list });
    list.length = 0;
  }
}

const PLACES = [
  ['a thread', Task, {}],
  ['a process', ProcessTask, {}],
  ['an inline task', Task, { tasks: 'inline' }],
];

describe.each(PLACES)('in %s', (_, Kind, options) => {
  test.each([
    [10, 5000],
    [2000, 3],
  ])('a list of %i items that is cleared after each of %i reports arrives whole', async (size, rounds) => {
    const reports = [];
    const task = new Kind(reportAndClear, size, rounds).with({ onProgress: (value) => reports.push(value) });
    await headless(options).start(task);
    expect(reports.at(-1).round).toBe(rounds - 1);
    for (const { round, list } of reports) expect(list).toEqual(range(size, () => round));
  });

  test('large reports that are too many to copy give one warning', async () => {
    const { stdout, stderr } = await script(
      `import { ${Kind.name} as Kind } from 'async-gui';
      import { HeadlessEngine } from 'async-gui/headless';
      // Reading this value takes longer than all copies together may.
      function flood() {
        const slow = { get pause() { return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300); } };
        const text = 'x'.repeat(5000);
        this.progress({ slow, text, step: 1 });
        this.progress({ slow, text, step: 2 });
      }
      const engine = new HeadlessEngine(${JSON.stringify(options)});
      for (const _ of [1, 2]) {
        let last;
        await engine.start(new Kind(flood).with({ onProgress: ({ step }) => (last = step) }));
        console.log(last);
      }`,
    );
    expect([stdout, stderr.match(/ASYNC_GUI_\w+/g)]).toEqual(['2\n2\n', ['ASYNC_GUI_PROGRESS_COPIED_LATE']]);
  });
});

test.each([Task, ProcessTask])('large reports of a %o do not queue up behind a slow window', async (Kind) => {
  function plot(steps, folder) {
    const points = new Float64Array(5000);
    for (let step = 1; step <= steps; step++) {
      this.progress({ step, points });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
    process.getBuiltinModule('node:fs').writeFileSync(`${folder}/ended`, '');
  }
  const folder = folderWith();
  const steps = [];
  function onProgress({ step }) {
    steps.push(step);
    // The wait is bounded, since nothing could end a test whose own thread is stuck.
    for (let tries = 0; tries < 4000 && !existsSync(join(folder, 'ended')); tries++) block(5);
  }
  await headless().start(new Kind(plot, 50, folder).with({ onProgress }));
  expect(steps.at(-1)).toBe(50);
  expect(steps.length).toBeLessThanOrEqual(5);
});
