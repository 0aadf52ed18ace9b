// Work with real libraries, from cold, in the project that real-project.js writes.
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { timed } from './watch.js';

/** The numbers of workers that a program could have chosen by hand. Any other contender has its defaults. */
const TUNED = { one: 1, cores: availableParallelism(), twice: 2 * availableParallelism() };

const inputsOf = ({ folder, library }) => JSON.parse(readFileSync(join(folder, 'inputs.json')))[library];
const urlOf = ({ folder, library, style }, typed = 'mts') =>
  pathToFileURL(join(folder, `${library}-${style}.${style === 'typed' ? typed : 'mjs'}`)).href;

async function runOurs(workers, inputs, options) {
  const { Engine, MultiTask, ProcessTask, Task, workerModule } = await import('async-gui');
  const { work } = options.style === 'inside' ? await import(urlOf(options)) : workerModule(urlOf(options));
  const Kind = options.processes ? ProcessTask : Task;
  return new Engine({ maxThreads: workers, maxProcesses: workers }).async(function* () {
    return yield* new MultiTask(inputs.map((path) => new Kind(work, path)));
  })();
}

async function runPeer(contender, workers, inputs, options) {
  const { default: Pool } = await import(contender);
  const pool = new Pool({
    filename: urlOf(options, 'peer.mjs'),
    name: 'work',
    // A worker that had ended could not be asked for its memory.
    idleTimeout: 60_000,
    ...(workers && { minThreads: workers, maxThreads: workers }),
    ...(options.processes && { runtime: 'child_process' }),
  });
  return Promise.all(inputs.map((path) => pool.run(path)));
}

/** The peak resident size in kB of a process and of those below it. */
function peakOf(pid) {
  const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return readdirSync(`/proc/${pid}/task`)
    .flatMap((thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [])
    .reduce((sum, child) => sum + peakOf(child), own);
}

/** The contender is a library, or a library and a key of `TUNED`, as in "piscina:cores". */
export async function all(contender, options) {
  const [library, tuning] = contender.split(':');
  const inputs = inputsOf(options).slice(0, options.count);
  const { result, ms } = await timed(() =>
    library === 'async-gui'
      ? runOurs(TUNED[tuning], inputs, options)
      : runPeer(library, TUNED[tuning], inputs, options),
  );
  const peak = process.platform === 'linux' ? peakOf(process.pid) : process.resourceUsage().maxRSS;
  return { ms, mb: (peak * 1024) / 1e6, same: result.join() };
}

/** The first result in a program whose window has been open for a second. */
export async function click(_, options) {
  const { Task, workerModule } = await import('async-gui');
  const { HeadlessEngine } = await import('async-gui/headless');
  const { work } = workerModule(urlOf(options));
  const [path] = inputsOf(options);
  const engine = new HeadlessEngine(options.preload ? { preload: [urlOf(options)] } : {});
  const onClick = engine.async(function* () {
    return yield* new Task(work, path);
  });
  void engine.run();
  await setTimeout(1000);
  const { result, ms } = await timed(onClick);
  return { ms, same: String(result) };
}
