import { setImmediate } from 'node:timers/promises';
import { isThenable } from '../../core/runtime/operation.js';
import type { Role } from '../codec/clone-error.js';
import { produce } from '../context/produce.js';
import { createProxy } from '../context/proxies.js';
import { ask, fillSlots, READER, type SendRequest } from '../context/remote.js';
import { RunningTask } from '../context/task-context.js';
import type { Executor, Work } from './executor.js';
import type { TaskRun } from './task-run.js';

/** Calls the function at once, on this thread. */
export const localExecutor: Executor = {
  takesMessages: true,
  submit: (work) => runHere(work, (value) => value),
};

/** Applied to each value that passes between the task and the GUI before its result. */
type Cross = (value: unknown, role: Role) => unknown;

export function runHere(work: Work, cross: Cross): void | (() => void) {
  const { fn, run, publisher } = work;
  let { args, resolve, reject } = work;
  if (publisher) {
    const afterStop = (settle: Work['resolve']) => (outcome: unknown) => {
      publisher.stop();
      settle(outcome);
    };
    resolve = afterStop(resolve);
    reject = afterStop(reject);
    publisher.start();
  }
  const context = new RunningTask(() => false, run && ((value) => run.progress(cross(value, 'progress'))));
  let returned: unknown;
  try {
    run?.timeLimit?.enter('run');
    // The task gets proxies even on this thread, so that what it asks for runs with its engine, and is cancelled with
    // it.
    if (run)
      args = fillSlots(args, run.slots, ([, , kind], index) => createProxy(kind, sender(run, index, cross)));
    returned = Reflect.apply(fn, context, args);
  } catch (error) {
    return reject(error);
  }
  if (run?.streams) {
    // The immediate keeps a producer and a quick reader from starving the GUI between them.
    const room = (): Promise<unknown> => ask(sender(run, READER, cross), 'room').then(() => setImmediate());
    returned = produce(returned, context, {
      item: (value) => run.item(cross(value, 'value')),
      returned: (failed, value) => run.returned(failed, failed ? value : cross(value, 'result')),
      room,
    });
  }
  if (!isThenable(returned)) return resolve(returned);
  returned.then(resolve, reject);
  return () => context.cancel();
}

let lastRequest = 0;

function sender(run: TaskRun, target: number, cross: Cross): SendRequest {
  return (method, args, answer) => {
    const id = ++lastRequest;
    run.ask(id, target, method, cross(args, 'request') as unknown[], (failed, value) => {
      try {
        if (!failed) value = cross(value, 'answer');
      } catch (error) {
        run.withdraw(id);
        return answer(true, error);
      }
      run.keep(id);
      answer(failed, value);
    });
    return () => run.withdraw(id);
  };
}
