// What runs the program: Node or another runtime, the `node` command or an executable that has the program in it.
import { otherRuntime } from '../../platform/runtime.js';
import { isSingleExecutable } from '../../platform/single-executable.js';
import { WorkerCrashError } from './errors.js';

/** Throws under Bun and Deno. They lack a synchronous inspector, and the hooks that tie an error to its task. */
export function checkRuntime(): void {
  const name = otherRuntime();
  if (!name) return;
  throw new WorkerCrashError(
    `async-gui cannot run tasks in threads or processes under ${name}. ` +
      'Run the program with Node, or use GTask, which runs on the GUI thread.',
  );
}

/** The command that starts a worker process. Throws if it would start the whole program again. */
export function nodeExecutable(): string {
  const packaging = packagingOfProgram();
  if (!packaging) return process.execPath;
  throw new WorkerCrashError(
    `A task cannot run in a process, because this program is ${packaging}, and a worker process would start it ` +
      'again. Run the task in a thread, with Task, or run the program with the node command.',
  );
}

/** Whether `nodeExecutable()` gives a Node that can run a file of the library. */
export function canStartNode(): boolean {
  return !packagingOfProgram() && !otherRuntime();
}

function packagingOfProgram(): string | undefined {
  if (isSingleExecutable()) return 'a single executable application';
  if ('pkg' in process) return 'an executable made by pkg';
  if ('__nexe' in process) return 'an executable made by nexe';
  if (process.versions.nw) return 'an NW.js application';
  // Electron has no `process.type` while it acts as Node, and then its children act as Node too.
  const actsAsNode = process.env.ELECTRON_RUN_AS_NODE && !('type' in process);
  return process.versions.electron && !actsAsNode ? 'an Electron application' : undefined;
}
