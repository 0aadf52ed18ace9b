// Whether memory stays flat: after a warm-up of a fifth of the work, against the most that is seen later.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { ProcessTask, sleepFree, Task } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';

const SAMPLES = 10;
const MOST_GROWTH = 1.25;

function* produce(count) {
  yield process.pid;
  for (let i = 0; i < count; i++) yield i;
}

async function streamed(engine, Kind, sample) {
  const count = 1e7;
  await engine.start(function* () {
    const stream = yield* new Kind(produce, count).stream();
    const { value: pid } = yield* stream.next();
    let expected = 0;
    yield* stream.forEach((value) => {
      if (value !== expected++) throw new Error(`Value ${expected - 1} is ${value}.`);
      if (expected % (count / SAMPLES) === 0) sample(pid);
      // A tenth of a second in which an unchecked producer would make tens of thousands more.
      return expected % 1e5 === 0 ? sleepFree(100) : undefined;
    });
    if (expected !== count) throw new Error(`Only ${expected} values came.`);
  });
}

async function shortJobs(engine, sample) {
  const increment = (n) => n + 1;
  const handler = engine.async(function* (n) {
    if ((yield* new Task(increment, n)) !== n + 1) throw new Error('A result is wrong.');
  });
  for (let n = 1; n <= 1e6; n++) {
    handler(n);
    if (n % 1000 === 0) await engine.idle();
    if (n % (1e6 / SAMPLES) === 0) sample(process.pid);
  }
}

const WORKLOADS = {
  '10 million values from a thread, read slowly': (engine, sample) => streamed(engine, Task, sample),
  '10 million values from a process, read slowly': (engine, sample) => streamed(engine, ProcessTask, sample),
  'a million short jobs, each with a task': shortJobs,
};

const resident = (pid) =>
  Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

if (process.argv[2]) {
  const samples = [];
  await WORKLOADS[process.argv[2]](new HeadlessEngine({ onError: 'exit' }), (pid) => {
    globalThis.gc();
    samples.push([
      getHeapStatistics().used_heap_size / 2 ** 20,
      [...new Set([pid, process.pid])].reduce((sum, one) => sum + resident(one), 0),
    ]);
  });
  console.log(JSON.stringify(samples));
} else {
  console.log(
    '| work | GUI heap, MB | most later | ratio | resident, MB | most later | ratio |\n| --- | --- | --- | --- | --- | --- | --- |',
  );
  for (const name of Object.keys(WORKLOADS)) {
    const [, warm, ...later] = JSON.parse(
      execFileSync(process.execPath, ['--expose-gc', import.meta.filename, name]),
    );
    const cells = warm.flatMap((base, kind) => {
      const most = Math.max(...later.map((sample) => sample[kind]));
      if (most / base > MOST_GROWTH) process.exitCode = 1;
      return [base.toFixed(1), most.toFixed(1), (most / base).toFixed(2)];
    });
    console.log(`| ${[name, ...cells].join(' | ')} |`);
  }
  console.log();
}
