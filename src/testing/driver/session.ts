// What a driver and its locators share: the engine, its errors, and the waits between a test and its window.
//
// The test and the program share one thread. So the driver never sleeps for a fixed time. After each input it pings the
// program's windows through the window system, and pumps the toolkit until they answer. The ping was queued behind the
// input, so by then the program has handled that.
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn, setTimeout } from 'node:timers/promises';
import { setImmediate } from 'node:timers';
import { EngineClosedError, TimeoutError } from '../../core/runtime/errors.js';
import { eventSources } from '../../core/runtime/event-sources.js';
import type { Engine } from '../../engine/engine.js';
import { NotSupportedError } from '../../engine/errors.js';
import { AT_CLOSE, IS_WOKEN } from '../../engine/hidden.js';
import { hook } from '../../engine/toolkit.js';
import { waitsForTheTest } from '../../toolkits/headless/controls.js';
import { combine, toError } from '../../util/errors.js';
import type { Desktop } from '../desktop/desktop.js';
import { ESCAPE } from '../desktop/keys.js';
import { openDesktop } from '../desktop/open.js';
import { Element } from './element.js';
import { describeScreen } from './snapshot.js';

/** The longest pause between two quick looks at the windows. */
const POLL_MS = 16;
/** How long a window may take to appear, and to answer a ping, before the driver goes on without it. */
const [APPEAR_MS, ANSWER_MS] = [2000, 30_000];

/** Why a wait has to go on, in words that follow "but". */
export class NotYet {
  readonly reason: string;
  /** Whether the driver has just done something about it, so that the next look need not wait. */
  readonly hasActed: boolean;

  constructor(reason: string, hasActed = false) {
    this.reason = reason;
    this.hasActed = hasActed;
  }
}

export class Session {
  readonly engine: Engine;
  readonly timeout: number;
  /** The errors that nobody has handled, and that no call has thrown yet. */
  readonly errors: unknown[] = [];
  #desktop: Desktop | undefined;
  #hasStarted = false;
  #blockedSince: number | undefined;

  constructor(engine: Engine, timeout: number) {
    this.engine = engine;
    this.timeout = timeout;
    if (engine.closed) return;
    eventSources.add(this.#leaveBlockingLoop);
    engine[AT_CLOSE](() => eventSources.delete(this.#leaveBlockingLoop));
  }

  get desktop(): Desktop {
    if (process.platform === 'darwin')
      throw new NotSupportedError(
        'On macOS the driver can read windows, but cannot click, type or take a screenshot.',
      );
    return (this.#desktop ??= openDesktop());
  }

  /** Whether the driver has used the window system. */
  get hasDesktop(): boolean {
    return this.#desktop !== undefined;
  }

  throwErrors(): void {
    if (this.errors.length > 0)
      throw combine(this.errors.splice(0).map((error) => toError(error, 'A handler')));
  }

  /** Each call of the driver begins with this. */
  async begin(): Promise<void> {
    this.throwErrors();
    if (!this.#hasStarted && !this.engine.closed) this.engine.run().catch((error) => this.errors.push(error));
    this.#hasStarted = true;
    await this.settle();
    this.throwErrors();
  }

  /** The windows as they are now. What this gives must not be used after an `await`. */
  look(): Element[] {
    if (this.engine.closed) return [];
    const describe = hook(this.engine.toolkit, 'describeWindows', 'The driver');
    return describe().map((node) => new Element(node));
  }

  /** The top-level window that an element is in, if that is on the screen. */
  topLevelOf(element: Element): number | undefined {
    const window = element.host?.node.nativeWindow;
    return window === undefined ? undefined : this.desktop.topLevelOf(window);
  }

  /** Lets the program handle all the input so far, and show the windows that it has opened. */
  async settle(): Promise<void> {
    const began = performance.now();
    const pinged = new Set<number>();
    for (let round = 0; performance.now() < began + APPEAR_MS; round++) {
      const windows = this.engine.toolkit.describeWindows ? this.look().filter((window) => window.host) : [];
      const topLevels = windows.map((window) => this.topLevelOf(window));
      const fresh = [...new Set(topLevels)].filter(
        (one): one is number => one !== undefined && !pinged.has(one),
      );
      if (round > 0 && fresh.length === 0) {
        if (!topLevels.includes(undefined)) return;
        await setTimeout(1);
      }
      for (const topLevel of fresh) pinged.add(topLevel);
      const isKnownToAnswer = windows.some(({ node }) => node.answersPings);
      const pings = fresh.map((topLevel) => this.desktop.ping(topLevel, isKnownToAnswer));
      const isInOrder = pings.every((ping) => ping.isInOrder);
      for (let isBehind = true; isBehind && !this.engine.closed;) {
        await this.#pump();
        const waited = performance.now() - began;
        // An engine wakes itself when a pass has left events. One that is flooded with them never stops doing so.
        const hasEventsLeft = !isInOrder && this.engine[IS_WOKEN] && waited < APPEAR_MS;
        isBehind = hasEventsLeft || (waited < ANSWER_MS && !pings.every((ping) => ping.isAnswered()));
      }
      // A toolkit may answer a ping as it reads it, and handle the earlier events only after that.
      await this.#pump();
    }
  }

  /** Calls `attempt` with the windows until it gives something other than `NotYet`. `what` names the call that waits. */
  async until<T>(
    what: string,
    timeout: number | undefined,
    attempt: (windows: Element[]) => T | NotYet,
  ): Promise<T> {
    const limit = (timeout ?? this.timeout) || Infinity;
    const deadline = performance.now() + limit;
    for (let tries = 0, extraTries = 8; ; tries++) {
      const lookedAt = performance.now();
      const outcome = attempt(this.look());
      if (!(outcome instanceof NotYet)) return outcome;
      if (this.engine.closed) {
        this.throwErrors();
        throw new EngineClosedError(
          `${what} cannot go on: the engine has closed, as it does with its last window.`,
        );
      }
      // The driver's own steps, such as raising a window, do not make a short timeout run out.
      if (performance.now() > deadline && !(outcome.hasActed && extraTries-- > 0)) {
        const hint = waitsForTheTest(this.engine)
          ? ' A job is waiting for the manual clock, which only advance() or runUntilIdle() moves.'
          : '';
        throw new TimeoutError(
          `${what} waited ${limit} ms, but ${outcome.reason}.${hint}\n${describeScreen(this.look())}`,
        );
      }
      // A look at thousands of rows is slow, and must leave most of the thread to the program that it waits for.
      const share = Math.min(3 * (performance.now() - lookedAt), deadline - performance.now());
      if (!outcome.hasActed || tries > 8) await setTimeout(Math.max(Math.min(1 + tries, POLL_MS), share));
      await this.settle();
      this.throwErrors();
    }
  }

  async #pump(): Promise<void> {
    this.engine['wake']();
    await nextTurn();
  }

  /**
   * This is called only while the toolkit is in a loop of its own. No promise can go on until that ends, not even the
   * test runner's timeout, so the test would hang for ever.
   */
  readonly #leaveBlockingLoop = (): void => {
    const now = performance.now();
    if (this.#blockedSince === undefined) {
      this.#blockedSince = now;
      setImmediate(() => (this.#blockedSince = undefined));
    }
    if (now - this.#blockedSince < this.timeout || this.timeout === 0 || !this.#desktop) return;
    this.#blockedSince = now;
    const windows = this.look();
    const message =
      "The toolkit has opened a dialog or a menu in a loop of its own, in which no test can go on. The driver has dismissed it. Use the library's dialogs, such as confirmDialog(), or show it without blocking.";
    this.errors.push(new NotSupportedError(`${message}\n${describeScreen(windows)}`));
    const front = windows.findLast(({ node }) => node.modal) ?? windows.at(-1);
    const topLevel = front && this.topLevelOf(front);
    if (topLevel === undefined) return;
    if (front!.role === 'dialog') return this.#desktop.askToClose(topLevel);
    for (const isDown of [true, false]) this.#desktop.setKey(ESCAPE, isDown);
  };
}
