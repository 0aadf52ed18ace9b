// What the program does. It knows no toolkit, so a test can run it without a window.
import { type Engine, type Job, Task } from 'async-gui';
import { countPrimes } from './work.js';

/** What the program needs from its window. */
export interface View {
  showStatus(text: string): void;
  /** `fraction` is a number from 0 to 1. */
  showProgress(fraction: number): void;
  /** While the program is busy, Cancel is enabled and Start is not. */
  showBusy(isBusy: boolean): void;
}

/** What the window's buttons can ask of the program. */
export interface App {
  start(): void;
  cancel(): void;
}

export function createApp(engine: Engine, view: View, limit = 15_000_000): App {
  let job: Job<void> | undefined;

  const count = engine.async(
    function* () {
      let outcome = 'Cancelled.';
      view.showBusy(true);
      view.showStatus('Counting primes…');
      view.showProgress(0);
      try {
        // The function runs in a thread. The handler waits here, and the window does not.
        const primes = yield* new Task(countPrimes, limit).with({ onProgress: view.showProgress });
        outcome = `There are ${primes} primes below ${limit}.`;
      } catch (error) {
        outcome = `The count failed. ${String(error)}`;
      } finally {
        // Cancelling a job skips `catch`, and runs `finally`.
        view.showStatus(outcome);
        view.showBusy(false);
      }
    },
    { overlap: 'restart' },
  );

  view.showStatus('Press Start to count primes.');
  view.showBusy(false);
  return {
    start: () => void (job = count()),
    cancel: () => job?.cancel(),
  };
}
