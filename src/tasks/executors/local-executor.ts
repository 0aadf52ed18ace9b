import { setImmediate } from 'node:timers/promises';
import { isThenable } from '../../core/runtime/operation.js';
import { warnOnce } from '../../util/warn.js';
import type { Role } from '../codec/clone-error.js';
import { decodeWhole } from '../codec/copy.js';
import { Encoder } from '../codec/encoder.js';
import { labelOf } from '../common/errors.js';
import { produce } from '../context/produce.js';
import { ProgressReports } from '../context/progress-reports.js';
import { createProxy } from '../context/proxies.js';
import { ask, fillSlots, READER, type SendRequest } from '../context/remote.js';
import { RunningTask } from '../context/task-context.js';
import type { Executor, Work } from './executor.js';
import type { TaskExchange } from './task-exchange.js';

/** Calls the function at once, on this thread. */
export const localExecutor: Executor = {
  takesMessages: true,
  submit: (work) => runHere(work),
};

/** Applied to each value that passes between the task and the GUI before its result. */
type Cross = (value: unknown, role: Role) => unknown;

const asItIs: Cross = (value) => value;

/** Calls a task's function on this thread. Given `cross`, it copies values as a worker would. */
export function runHere(work: Work, cross: Cross = asItIs): void | (() => void) {
  const { fn, run, options } = work;
  const { publisher, exchange } = run ?? {};
  let { args } = work;
  const reports = options?.onProgress && cross !== asItIs ? reportsOf(work) : undefined;
  const settle = (failed: boolean, outcome: unknown): void => {
    publisher?.stop();
    try {
      reports?.flush();
    } catch (error) {
      return work.reject(error);
    }
    (failed ? work.reject : work.resolve)(outcome);
  };
  const [resolve, reject] = [settle.bind(undefined, false), settle.bind(undefined, true)];
  const onProgress = (value: unknown): void => (reports ? reports.add(value) : run!.progress(value));
  const context = new RunningTask(() => false, options?.onProgress && onProgress);
  publisher?.start();
  let returned: unknown;
  try {
    run?.timeLimit?.enter('run');
    // The task gets proxies even on this thread, so that what it asks for runs with its engine, and is cancelled with
    // it.
    if (exchange)
      args = fillSlots(args, exchange.slots, ([, , kind], index) =>
        createProxy(kind, sender(exchange, index, cross)),
      );
    returned = Reflect.apply(fn, context, args);
  } catch (error) {
    return reject(error);
  }
  if (exchange?.streams) {
    // The immediate keeps a producer and a quick reader from starving the GUI between them.
    const room = (): Promise<unknown> =>
      ask(sender(exchange, READER, cross), 'room').then(() => setImmediate());
    returned = produce(returned, context, {
      item: (value) => exchange.item(cross(value, 'value')),
      returned: (failed, value) => exchange.returned(failed, failed ? value : cross(value, 'result')),
      room,
    });
  }
  if (!isThenable(returned)) return resolve(returned);
  returned.then(resolve, reject);
  return () => context.cancel();
}

function reportsOf({ fn, run }: Work): ProgressReports {
  return new ProgressReports(labelOf(fn), {
    to: 'thread',
    isOpen: () => true,
    send: (report) => run!.progress(report instanceof Encoder ? decodeWhole(report) : report),
    warn: warnOnce,
  });
}

let lastRequest = 0;

function sender(exchange: TaskExchange, target: number, cross: Cross): SendRequest {
  return (method, args, answer) => {
    const id = ++lastRequest;
    exchange.ask(id, target, method, cross(args, 'request') as unknown[], (failed, value) => {
      try {
        if (!failed) value = cross(value, 'answer');
      } catch (error) {
        exchange.withdraw(id);
        return answer(true, error);
      }
      exchange.keep(id);
      answer(failed, value);
    });
    return () => exchange.withdraw(id);
  };
}
