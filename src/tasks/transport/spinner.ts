import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { hasTime } from '../../time/slices.js';
import { guard } from '../../util/guard.js';

/** The longest wait. It has to outlast the other side's waking up, or both would go on sleeping. */
export const SPIN_MS = 0.2;
const MAX_SKIPS = 256;

/**
 * Waits a moment for a port's next message without sleeping, since waking up is most of a round trip. After each wait
 * in vain it sits out twice as many turns, so it costs next to nothing unless tasks do follow each other.
 */
export class Spinner<Message> {
  readonly #port: MessagePort;
  readonly #onMessage: (message: Message) => void;
  readonly #onUnreadable: (reason: unknown) => void;
  /** How many waits to sit out. On one core it is all of them, because the other side could not run during a spin. */
  #skips = availableParallelism() > 1 ? 0 : Infinity;
  #penalty = 0;
  #isExpecting = false;
  #isPlanned = false;

  constructor(
    port: MessagePort,
    onMessage: (message: Message) => void,
    onUnreadable: (reason: unknown) => void,
  ) {
    this.#port = port;
    this.#onMessage = onMessage;
    this.#onUnreadable = onUnreadable;
  }

  /** The port's listener, for the messages that come in the ordinary way. */
  readonly take = (message: Message): void => {
    this.#isExpecting = false;
    this.#onMessage(message);
  };

  /** Waits for the next message once the program's code has returned. */
  readonly expect = (): void => {
    if (this.#skips > 0) {
      this.#skips--;
      return;
    }
    this.#isExpecting = true;
    if (!this.#isPlanned) setImmediate(this.#spin);
    this.#isPlanned = true;
  };

  readonly #spin = (): void => {
    try {
      while (this.#isExpecting && hasTime()) {
        const received = guard(this.#wait, this.#onUnreadable);
        this.#penalty = received ? 0 : Math.min(MAX_SKIPS, 2 * this.#penalty + 1);
        this.#skips = this.#penalty;
        if (!received) break;
        this.take(received.message as Message);
      }
    } finally {
      this.#isExpecting = this.#isPlanned = false;
    }
  };

  readonly #wait = (): { message: unknown } | undefined => {
    const deadline = performance.now() + SPIN_MS;
    for (;;) {
      const received = receiveMessageOnPort(this.#port);
      if (received || performance.now() > deadline) return received;
    }
  };
}
