// A thread that notices when the GUI thread stops beating, and interrupts it to have it look at its own stack.
//
// A timer on the GUI thread could measure a stall, but only once it is over, when the guilty code has left the stack.
// A profiler would have the stack, but would slow the whole program. So the GUI thread only counts beats in shared
// memory, and is interrupted only when the count stands still.
import { Worker } from 'node:worker_threads';
import { warnOfChange } from '../platform/changed.js';
import { INTERRUPT_SOURCE, onInterrupt } from '../platform/interrupts.js';
import { TIME_ORIGIN } from '../tasks/common/channels.js';

/** The cells that the two threads share. `ASKING` is set from the start of an interrupt until it has been answered. */
const [BEATS, READY, ASKING, STOPPED, WATCHED] = [0, 1, 2, 3, 4];
/** Native code cannot be interrupted. After this long without an answer, the thread prints a notice itself. */
const NO_ANSWER_MS = 5000;

const SOURCE = `
  const { cells, period, patience, notice } = require('node:worker_threads').workerData;
  const interrupt = ${INTERRUPT_SOURCE};
  const stopAsking = () => Atomics.store(cells, ${ASKING}, 0);
  let lastBeats = 0;
  let periodsWaited = 0;
  setInterval(() => {
    if (Atomics.load(cells, ${ASKING})) {
      periodsWaited++;
      if (periodsWaited === Math.ceil(patience / period) && Atomics.load(cells, ${WATCHED}))
        require('node:fs').writeSync(2, notice);
      return;
    }
    const beats = Atomics.load(cells, ${BEATS});
    const isAlive = beats !== lastBeats;
    lastBeats = beats;
    if (isAlive) return;
    periodsWaited = 0;
    Atomics.store(cells, ${ASKING}, 1);
    if (Atomics.load(cells, ${STOPPED})) stopAsking();
    else interrupt(Number(process.hrtime.bigint()) / 1e6, stopAsking);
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
  onInterrupt((time) => sample(time - TIME_ORIGIN));
  const patience = Math.max(NO_ANSWER_MS, threshold);
  const notice =
    `(node:${process.pid}) [ASYNC_GUI_STALL] AsyncGuiWarning: The GUI thread has been in one call of native code ` +
    `for ${patience / 1000} s. Its stack follows when that call returns.\n`;
  const workerData = { cells, period, patience, notice };
  new Worker(SOURCE, { eval: true, workerData, execArgv: [], env: {}, name: 'async-gui watchdog' })
    .on('error', ({ message }) => {
      Atomics.store(cells, ASKING, 0);
      warnOfChange(`the inspector's access to the main thread (${message})`, 'Stalls are not reported.');
    })
    .unref();
  // Wait until the thread is watching, or it would miss a stall in the program's first lines.
  Atomics.wait(cells, READY, 0, 2000);
  return {
    beat(isWatched) {
      Atomics.add(cells, BEATS, 1);
      Atomics.store(cells, WATCHED, Number(isWatched));
    },
    stop() {
      Atomics.store(cells, STOPPED, 1);
      // An interrupt that is under way would hold up the exit. Waiting lets it in, so that it can end.
      for (let left = 200; left > 0 && Atomics.load(cells, ASKING); left--) Atomics.wait(cells, READY, 1, 5);
      Atomics.wait(cells, READY, 1, 1);
    },
  };
}
