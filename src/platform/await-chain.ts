// Who awaits the async function that is running.
//
// An AsyncLocalStorage tells who started a function, which is not always who waits for it. In `race(ask(), sleep(5000))`
// the parent has called `ask`, and a child waits for it. Only V8 knows the chain of awaits, and it shows that chain only
// in an async stack trace. So a waiter awaits its promise inside a function with a name of its own, which appears in the
// trace of all code behind that promise. V8 gives up at a promise with two reactions, and at one that is made by hand.
// There may thus be no answer, but there is never a wrong one.
import { captureCallSites, functionNameOf } from './stack-traces.js';

const MAX_FRAMES = 200;
/** Naming a function takes a microsecond, so a few links are kept for the next promises. */
const MAX_SPARE = 64;

/** Whoever waits for a promise. */
export interface Awaiter {
  settle(failed: boolean, outcome: unknown): void;
}

const linksByName = new Map<string | null, AwaitLink>();
const neverSettled = new FinalizationRegistry<string>((name) => linksByName.delete(name));
const spare: AwaitLink[] = [];
let linksMade = 0;

/** The last link in a chain of awaits: a function with a name of its own, and the awaiter that is using it. */
export class AwaitLink {
  readonly #name = `job#${++linksMade}`;
  #awaiter: Awaiter | WeakRef<Awaiter> | undefined;
  readonly #wait = async (awaiter: Awaiter, promise: Promise<unknown>): Promise<void> => {
    let failed = false;
    let outcome: unknown;
    try {
      outcome = await promise;
    } catch (error) {
      failed = true;
      outcome = error;
    }
    if (this.#awaiter === awaiter && spare.length < MAX_SPARE) spare.push(this);
    else linksByName.delete(this.#name);
    this.#awaiter = undefined;
    awaiter.settle(failed, outcome);
  };

  private constructor() {
    Object.defineProperty(this.#wait, 'name', { value: this.#name });
    linksByName.set(this.#name, this);
  }

  /** Waits for a promise in such a way that the code behind it can find the awaiter. */
  static await(awaiter: Awaiter, promise: Promise<unknown>): AwaitLink {
    const link = spare.pop() ?? new AwaitLink();
    link.#awaiter = awaiter;
    void link.#wait(awaiter, promise);
    return link;
  }

  /** The awaiter of the running async function, if V8 can see one. */
  static findAwaiter(): Awaiter | undefined {
    for (const site of captureCallSites(MAX_FRAMES)) {
      const link = linksByName.get(functionNameOf(site));
      if (link) return link.#awaiter instanceof WeakRef ? link.#awaiter.deref() : link.#awaiter;
    }
    return undefined;
  }

  /** Lets the awaiter be collected with its promise, which may never settle. */
  loosen(): void {
    const awaiter = this.#awaiter;
    if (!awaiter || awaiter instanceof WeakRef) return;
    this.#awaiter = new WeakRef(awaiter);
    neverSettled.register(awaiter, this.#name);
  }
}
