import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { ProcessTask } from 'async-gui';
import { onTestFinished } from 'vitest';
import { needsUnix } from './skip.js';

/** Lists the real threads or processes that start during the test. `place` is what `where()` gives in each. */
export function watchWorkers(Kind) {
  if (Kind === ProcessTask) needsUnix('processes that this thread starts');
  const workers = [];
  const add = (handle, place, kill) => {
    const worker = {
      get place() {
        return place();
      },
      kill,
      ended: false,
    };
    handle.once('exit', () => (worker.ended = true));
    workers.push(worker);
  };
  const onProcess = ({ process: child }) =>
    add(
      child,
      () => `${child.pid}/0`,
      () => child.kill('SIGKILL'),
    );
  const onThread = (thread) => {
    const place = `${process.pid}/${thread.threadId}`;
    add(
      thread,
      () => place,
      () => void thread.terminate(),
    );
  };
  if (Kind === ProcessTask) subscribe('child_process', onProcess);
  else process.on('worker', onThread);
  onTestFinished(() => {
    unsubscribe('child_process', onProcess);
    process.off('worker', onThread);
  });
  return workers;
}
