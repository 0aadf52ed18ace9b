import type { Environment } from '../core/runtime/environment.js';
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
  }

  get services(): [object, unknown][] {
    return [
      threadService.providedBy(this.#threads),
      processService.providedBy(this.#processes),
      [OPEN_WORK, new WaitList()],
    ];
  }

  /** Starts the workers that are to be there ahead of any task. With a window, that is one thread by default. */
  warmUp(environment: Environment, hasWindow: boolean): void {
    const modules = this.#preloads;
    const { minThreads = hasWindow || modules.length > 0 ? 1 : 0, minProcesses = 0 } = this.#options;
    if (!hasWindow && minThreads + minProcesses === 0) return;
    const start = (): void => {
      // Inline tasks take the pools' place.
      if (threadService.of(environment) !== this.#threads) return;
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
