import { attempt } from '../../util/guard.js';
import { describeProgram } from '../common/program.js';
import { type Environment, Request, type Setup } from '../protocol/messages.js';
import type { WorkerSettings } from '../transport/transport.js';
import type { RequestSender } from './request-sender.js';

/** Keeps what a worker knows of the program's world up to date. */
export class WorkerEnvironment {
  readonly #sender: RequestSender;
  readonly #hasOwnFolder: boolean;
  /** The folder that the worker was last told of, or `null` before it has been told of any. */
  #folder: string | undefined | null = null;
  /** The variables that a worker was started with ahead of any task, until it gets one. */
  #variables: NodeJS.ProcessEnv | undefined;

  constructor(
    sender: RequestSender,
    { dedicated = false, workerPriority }: WorkerSettings,
    isProcess: boolean,
  ) {
    this.#sender = sender;
    this.#hasOwnFolder = isProcess;
    const lowPriority = !dedicated && workerPriority !== 'normal';
    const setup: Setup = { program: describeProgram(), dedicated, lowPriority, argv: process.argv };
    sender.send(Request.Setup, 0, 0, setup);
  }

  /** Notes the variables that a worker has been started with ahead of any task. */
  remember(): void {
    this.#variables = { ...process.env };
  }

  /** Call it before each batch. The first task sees the world as if the worker had been started for it. */
  update(): void {
    const before = this.#variables;
    if (before) {
      this.#variables = undefined;
      const now = { ...process.env };
      const names = Object.keys({ ...before, ...now }).filter((name) => before[name] !== now[name]);
      const environment: Environment = {
        argv: process.argv,
        changes: names.map((name) => [name, now[name]]),
      };
      this.#sender.send(Request.Environment, 0, 0, environment);
    }
    if (!this.#hasOwnFolder) return;
    // `process.cwd` throws if the folder has been deleted.
    const folder = attempt(process.cwd);
    if (folder === this.#folder) return;
    this.#folder = folder;
    this.#sender.send(Request.Folder, 0, 0, folder);
  }
}
