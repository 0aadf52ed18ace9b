import { setTimeout } from 'node:timers';
import type { Executor } from '../tasks/executors/executor.js';
import { TaskHolder } from '../tasks/executors/held-tasks.js';
import { InlineExecutor } from '../tasks/executors/inline-executor.js';
import { prepareNaming } from '../tasks/functions/name-function.js';
import { Pool } from '../tasks/pool/pool.js';
import { processService, threadService } from '../tasks/pool/services.js';
import { OPEN_WORK } from '../tasks/submit/open-work.js';
import { startProcess } from '../tasks/transport/process-transport.js';
import { startThread } from '../tasks/transport/thread-transport.js';
import { WaitList } from '../util/wait-list.js';
import { type EngineOptions, readPreloads } from './options.js';

/** After the first paint, and before anyone can have clicked. */
const WARM_UP_MS = 50;

/** An engine's pool of threads and its pool of processes. */
export class EnginePools {
  /** What takes the place of both pools, if the option `tasks` asks for that. */
  readonly substitute: InlineExecutor | TaskHolder | undefined;
  readonly #threads: Pool;
  readonly #processes: Pool;
  readonly #options: EngineOptions;
  readonly #preloads: readonly string[];

  constructor(options: EngineOptions, report: (error: unknown) => void) {
    const { idleTimeout, maxWorkerMemory, workerPriority } = (this.#options = { ...options });
    this.#preloads = readPreloads(options.preload ?? []);
    const common = { report, idleTimeout, maxWorkerMemory, workerPriority };
    this.#threads = new Pool(startThread, { ...common, maxWorkers: options.maxThreads });
    this.#processes = new Pool(startProcess, { ...common, maxWorkers: options.maxProcesses });
    if (options.tasks === 'inline') this.substitute = new InlineExecutor();
    if (options.tasks === 'manual') this.substitute = new TaskHolder();
  }

  get services(): [object, unknown][] {
    const { substitute } = this;
    return [
      threadService.providedBy(substitute ? inPlaceOfPool(substitute) : this.#threads),
      processService.providedBy(substitute ? inPlaceOfPool(substitute) : this.#processes),
      [OPEN_WORK, new WaitList()],
    ];
  }

  /** Starts the workers that are to be there ahead of any task. With a window, that is one thread by default. */
  warmUp(hasWindow: boolean): void {
    const modules = this.#preloads;
    const { minThreads = hasWindow || modules.length > 0 ? 1 : 0, minProcesses = 0 } = this.#options;
    if (this.substitute || (!hasWindow && minThreads + minProcesses === 0)) return;
    const start = (): void => {
      const preload = { modules, ...prepareNaming() };
      this.#threads.keepWarm(minThreads, preload);
      this.#processes.keepWarm(minProcesses, preload);
    };
    setTimeout(start, WARM_UP_MS).unref();
  }

  async close(graceOver: Promise<unknown>): Promise<void> {
    await Promise.all([this.#threads.close(graceOver), this.#processes.close(graceOver)]);
  }
}

/** Threads and processes share the executor, and each has its own counts. */
function inPlaceOfPool(executor: Executor): Executor {
  return {
    takesMessages: true,
    counts: { done: 0, failed: 0 },
    submit: (work) => executor.submit(work),
    get isWorking() {
      return executor.isWorking;
    },
  };
}
