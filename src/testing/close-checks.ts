import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Queue } from '../core/sync/queue.js';
import { sleep } from '../time/sleep.js';
import { confirmClose, requestClose } from '../widgets/confirm-close.js';
import { isDestroyed } from '../widgets/while-alive.js';
import type { Bench, CheckDefinition } from './harness.js';
import { SETTLE_MS } from './pump-checks.js';

interface Closable {
  readonly window: object;
  /** Presses the close button, as the user would. */
  press(): Promise<unknown>;
  staysOpen(): Promise<void>;
  closes(): Promise<unknown>;
}

function closeCheck(name: string, run: (closable: Closable, bench: Bench) => Promise<void>): CheckDefinition {
  return {
    name,
    needs: ['openWindowToClose'],
    hooks: ['isWidget', 'onDestroy', 'onCloseRequest', 'requestClose'],
    run(bench) {
      const { engine, harness, within } = bench;
      const opened = harness.openWindowToClose(engine);
      const { window } = opened;
      const running = engine.run();
      const ended = harness.quitsWithLastWindow
        ? running
        : new Promise<void>((resolve) => engine.toolkit.onDestroy!(window, resolve));
      return run(
        {
          window,
          press: () => within('the close button can be pressed', opened.close()),
          async staysOpen() {
            await setTimeout(SETTLE_MS);
            assert(
              !engine.closed && !isDestroyed(engine.toolkit, window),
              'The window closed without leave.',
            );
          },
          closes: () => within('the window closes', ended),
        },
        bench,
      );
    },
  };
}

export const closeChecks: CheckDefinition[] = [
  closeCheck(
    'a window waits for confirmClose, and closes only if that agrees',
    async ({ window, press, staysOpen, closes }, { engine, within }) => {
      const [questions, answers] = [new Queue<void>(), new Queue<boolean>()];
      confirmClose(window, function* () {
        yield* questions.put();
        return yield* answers.get();
      });
      for (const answer of [false, true]) {
        await press();
        await within('the handler is asked', engine.start(questions.get()));
        await staysOpen();
        answers.putNowait(answer);
        await (answer ? closes() : staysOpen());
      }
    },
  ),

  closeCheck(
    'requestClose() asks as the close button does, and an answer may come at once',
    async ({ window, staysOpen, closes }, { engine, within }) => {
      const answers = [false, true];
      confirmClose(window, () => answers.shift()!);
      await within('the window appears', engine.start(sleep(SETTLE_MS)));
      requestClose(window);
      assert.deepEqual(answers, [true], 'The handler was not asked inside the call.');
      await staysOpen();
      requestClose(window);
      await closes();
    },
  ),

  closeCheck('a window closes as before once confirmClose is disposed', async ({ window, press, closes }) => {
    confirmClose(window, () => false).dispose();
    await press();
    await closes();
  }),
];
