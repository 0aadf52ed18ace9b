import { setImmediate } from 'node:timers/promises';
import { isThenable } from '../../core/operation.js';
import type { Executor, Work } from './executor.js';
import { produce } from '../context/produce.js';
import { ask, fillSlots, READER, type SendRequest } from '../context/remote.js';
import { standIn } from '../context/proxies.js';
import type { Talk } from './task-run.js';
import { RunningTask } from '../context/task-context.js';

/** Calls the function at once, on this thread. */
export const localExecutor: Executor = { talks: true, submit: (work) => runHere(work, (value) => value) };

/** `cross` is applied to each value that passes between the task and the GUI before its result. */
export function runHere(
  { fn, args, resolve, reject, talk }: Work,
  cross: (value: unknown) => unknown,
): void | (() => void) {
  const context = new RunningTask(() => false, talk && ((value) => talk.progress(cross(value))));
  let returned: unknown;
  try {
    talk?.timeLimit?.enter('run');
    // Stand-ins here too, so that what the task asks for runs with its engine and is cancelled with it.
    if (talk)
      args = fillSlots(args, talk.slots, ([, , kind], index) => standIn(kind, sender(talk, index, cross)));
    returned = Reflect.apply(fn, context, args);
  } catch (error) {
    return reject(error);
  }
  if (talk?.streams) {
    // The immediate keeps a producer and a quick reader from starving the GUI between them.
    const room = (): Promise<unknown> => ask(sender(talk, READER, cross), 'room').then(() => setImmediate());
    returned = produce(returned, context, { item: (value) => talk.item(cross(value)), room });
  }
  if (!isThenable(returned)) return resolve(returned);
  returned.then(resolve, reject);
  return () => context.cancel();
}

let lastRequest = 0;

function sender(talk: Talk, target: number, cross: (value: unknown) => unknown): SendRequest {
  return (method, args, answer) => {
    const id = ++lastRequest;
    talk.ask(id, target, method, cross(args) as unknown[], (failed, value) => {
      try {
        if (!failed) value = cross(value);
      } catch (error) {
        talk.withdraw(id);
        return answer(true, error);
      }
      talk.keep(id);
      answer(failed, value);
    });
    return () => talk.withdraw(id);
  };
}
