// Whether the core takes linear time: each workload at full size against a tenth of it, in the same run. Then what
// following async code costs.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { action, goto, openNursery, start, StatelessEvent } from 'async-gui';
import { alternate, median } from './support/rounds.js';

const ready = action((resolve) => resolve());
function* countDown(n) {
  return n === 0 ? 0 : yield* goto(countDown(n - 1));
}

const WORKLOADS = [
  [
    'ready operations',
    1e6,
    (n) =>
      start(function* () {
        for (let i = 0; i < n; i++) yield* ready;
      }),
  ],
  ['gotos', 1e6, (n) => start(countDown(n))],
  [
    'children of a nursery',
    1e5,
    (n) => {
      const go = new StatelessEvent();
      const job = start(
        openNursery((nursery) => {
          for (let i = 0; i < n; i++) nursery.start(go.wait());
        }),
      );
      go.fire();
      return job;
    },
  ],
];

function medianTime(run, size) {
  const times = Array.from({ length: 7 }, () => {
    const began = performance.now();
    if (!run(size).finished) throw new Error('The workload did not finish.');
    return performance.now() - began;
  });
  return median(times);
}

console.log('| work | ms | a tenth of it, ms | ratio |\n| --- | --- | --- | --- |');
for (const [name, size, run] of WORKLOADS) {
  const [full, tenth] = [size, size / 10].map((n) => medianTime(run, n));
  console.log(
    `| ${size.toLocaleString('en')} ${name} | ${full.toFixed(0)} | ${tenth.toFixed(1)} | ${(full / tenth).toFixed(1)} |`,
  );
}
console.log();

const awaits = await alternate(['none', 'generator', 'async'], 7, (kind) =>
  Number(execFileSync(process.execPath, [join(import.meta.dirname, 'await.js'), kind])),
);
console.log('| jobs so far | ns for an await | ratio |\n| --- | --- | --- |');
for (const [kind, times] of Object.entries(awaits))
  console.log(
    `| ${kind} | ${median(times).toFixed(0)} | ${(median(times) / median(awaits.none)).toFixed(1)} |`,
  );
console.log();
