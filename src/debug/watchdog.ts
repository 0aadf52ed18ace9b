// A thread that notices when the GUI thread stops beating, and interrupts it to have it look at its own stack.
// The inspector can do that in the middle of any JavaScript, and opens no port for it.
import { Worker } from 'node:worker_threads';
import { nodeGlobal } from '../platform/runtime.js';
import { TIME_ORIGIN } from '../tasks/common/channels.js';

const SAMPLE = Symbol.for('async-gui.sample');
/** The cells that the two threads share. */
const [BEATS, READY, ASKING, STOPPED, WATCHED] = [0, 1, 2, 3, 4];
/** Native code that does not come back cannot be interrupted, so the thread says so itself. */
const NO_ANSWER_MS = 5000;

const SOURCE = `
  const { cells, period, patience } = require('node:worker_threads').workerData;
  const { Session } = require('node:inspector');
  let [seen, waited] = [0, 0];
  setInterval(() => {
    if (Atomics.load(cells, ${ASKING})) {
      if (++waited === Math.ceil(patience / period) && Atomics.load(cells, ${WATCHED}))
        require('node:fs').writeSync(2, '(node:' + process.pid + ') [ASYNC_GUI_STALL] AsyncGuiWarning: The GUI thread has been in one call of native code for ' + patience / 1000 + ' s. Its stack follows when that call returns.\\n');
      return;
    }
    if (seen !== (seen = Atomics.load(cells, ${BEATS}))) return;
    waited = 0;
    Atomics.store(cells, ${ASKING}, 1);
    if (Atomics.load(cells, ${STOPPED})) return void Atomics.store(cells, ${ASKING}, 0);
    // A session that stayed connected would hold up the program's exit.
    const session = new Session();
    session.connectToMainThread();
    const expression = "process[Symbol.for('${SAMPLE.description}')](" + Number(process.hrtime.bigint()) / 1e6 + ')';
    session.post('Runtime.evaluate', { expression, disableBreaks: true, silent: true }, () => {
      session.disconnect();
      Atomics.store(cells, ${ASKING}, 0);
    });
  }, period);
  Atomics.store(cells, ${READY}, 1);
  Atomics.notify(cells, ${READY});`;

export interface Watchdog {
  /** The GUI thread is alive. `isWatched` says whether a stall now would be worth a warning. */
  beat(isWatched: boolean): void;
  /** For the program's exit. */
  stop(): void;
}

/** Calls `sample` on the GUI thread, with the time at which it asked, after each `period` that has had no beat. */
export function startWatchdog(
  period: number,
  threshold: number,
  sample: (askedAt: number) => void,
): Watchdog {
  const cells = new Int32Array(new SharedArrayBuffer(20));
  Object.defineProperty(nodeGlobal.process, SAMPLE, {
    value: (time: number) => sample(time - TIME_ORIGIN),
    configurable: true,
  });
  const workerData = { cells, period, patience: Math.max(NO_ANSWER_MS, threshold) };
  new Worker(SOURCE, { eval: true, workerData, execArgv: [], env: {}, name: 'async-gui watchdog' }).unref();
  // Or it would miss a stall in the program's first lines.
  Atomics.wait(cells, READY, 0, 2000);
  return {
    beat(isWatched) {
      Atomics.add(cells, BEATS, 1);
      Atomics.store(cells, WATCHED, Number(isWatched));
    },
    stop() {
      Atomics.store(cells, STOPPED, 1);
      // A wait lets the inspector in, so a session that is under way can end.
      for (let left = 200; left > 0 && Atomics.load(cells, ASKING); left--) Atomics.wait(cells, READY, 1, 5);
      Atomics.wait(cells, READY, 1, 1);
    },
  };
}
