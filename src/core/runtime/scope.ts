// Every block, from `all` to a time limit or a nursery, is a scope.
//
// A block has to be cancelled while the job around it goes on. Stopping a generator runs its `finally` blocks and ends
// it for good, so the block cannot share a generator with its job. It runs in a child fiber of its own, which starts the
// block's other fibers, and the job waits for that child as it would for any action.
//
// Several children can finish in the same turn, each with an item from a queue, though the block gives only one result.
// So when a block ends, its verdict says which children that result stands for, and the others give their items back.
import { Action } from './action.js';
import { type ChildSettings, startChild } from './children.js';
import { CHILDREN } from './describe.js';
import type { Environment } from './environment.js';
import { Cancelled } from './errors.js';
import type { Fiber } from './fiber.js';
import { invokeLast } from './invoke.js';
import { fiberFor } from './job-body.js';
import type { Operation } from './operation.js';
import { currentFiber } from './running.js';
import { type GiveBack, giveBackAll, Taken } from './taken.js';

/** A running block and its children. It knows only fibers, since a `Job` needs it to wait for an array. */
export class Scope {
  /** The fiber that runs the block. */
  readonly fiber: Fiber;
  /** The children that the library has added, as opposed to those that the program has started. */
  readonly children: Fiber[] = [];
  /** Those of them that have finished, in that order. */
  readonly finished: Fiber[] = [];
  /** Set once the block has returned, even if it is cancelled after that. */
  returned: { readonly value: unknown; readonly giveBack: GiveBack | undefined } | undefined;
  wasClosed = false;
  #waitedFor = 0;
  #onAllEnded: (() => void) | undefined;

  constructor(parent: Fiber, name: string, body: (scope: Scope) => unknown) {
    this.fiber = parent.adopt(this.#run(body), name);
  }

  /** Whether `close()` came too early for the block. It did not if the block had taken an item and returned it. */
  get wasCutShort(): boolean {
    return this.wasClosed && !this.returned?.giveBack;
  }

  /** Cancels the block and all its children. */
  close(): void {
    this.wasClosed = true;
    this.fiber.cancel();
  }

  /** Starts a child for the library. `onEnd` is called before the scope looks at whether any child is left. */
  add(body: unknown, onEnd: (child: Fiber) => void, { daemon = false } = {}): Fiber {
    const child = fiberFor(body);
    const isProgramsJob = child.job !== undefined;
    this.children.push(child);
    const noteEnd = (): void => {
      if (isProgramsJob) child.relays = false; // the program can read its result
      if (child.finished) this.finished.push(child);
      onEnd(child);
    };
    this.start(child, body, { daemon, onEnd: noteEnd });
    return child;
  }

  /** Starts a child that runs `body`. Unless it is a daemon, the block waits for it. */
  start(
    child: Fiber,
    body: unknown,
    { daemon, onEnd, failsParent }: ChildSettings & { daemon?: boolean },
  ): void {
    if (child.ended) return onEnd?.();
    const release = daemon ? undefined : this.keepOpen();
    const noteEnd = (): void => {
      onEnd?.();
      release?.();
    };
    startChild(this.fiber, child, body, { failsParent, onEnd: noteEnd });
  }

  /** The block does not finish until the returned function has been called, once. */
  keepOpen(): () => void {
    this.#waitedFor++;
    return () => {
      if (--this.#waitedFor === 0) this.#onAllEnded?.();
    };
  }

  *#run(body: (scope: Scope) => unknown): Generator {
    const result: unknown = yield invokeLast(() => body(this));
    this.returned = { value: result, giveBack: this.fiber.claimGiveBack() };
    // A block that was cancelled while it ran must stop at a yield, or it would count as finished.
    if (this.#waitedFor > 0 || this.fiber.stopping)
      yield* new Action<void>(CHILDREN, (resolve) => {
        this.#onAllEnded = resolve;
      });
    return result;
  }
}

/** What a block gives, and whose outcomes that stands for. Whatever the others have taken is given back. */
export interface Verdict {
  readonly value: unknown;
  readonly children?: readonly Fiber[];
  readonly block?: boolean;
}

export interface ScopeSettings {
  /** The block is not cancelled with its parent, which waits for it. */
  readonly shielded?: boolean;
  /** The first of the block's fibers to end may cancel the rest. */
  readonly racing?: boolean;
  /** Called in place of the block, if its job has been cancelled before the block could start. */
  readonly forgo?: (environment: Environment) => void;
  /** Called unless the block has failed or been cancelled from outside. It may throw. */
  readonly conclude?: (scope: Scope, value: unknown) => Verdict;
}

/** Runs a block as a child fiber of its own, so that it can be cancelled alone. Every combinator is one of these. */
export function openScope<T>(
  label: string,
  body: (scope: Scope) => unknown,
  { shielded = false, racing = false, forgo, conclude }: ScopeSettings = {},
): Operation<T> {
  return new Action<T>({ label, forgo }, (resolve, reject) => {
    const parent = currentFiber();
    const scope = new Scope(parent, label, body);
    const child = scope.fiber;
    child.makeScope(shielded);
    child.isRace = racing;
    child.racing ||= racing;
    child.onEnd(() => {
      let verdict: Verdict | undefined;
      let error = child.outcome;
      if (child.state === 'failed') {
        if (parent.cancelAsked) parent.errors.push(error);
      } else if (child.state === 'cancelled' && !scope.wasClosed)
        error = new Cancelled(undefined, child.abort);
      else if (!parent.cancelAsked) {
        try {
          verdict = conclude?.(scope, child.outcome) ?? {
            value: child.outcome,
            block: child.finished,
          };
        } catch (thrown) {
          error = thrown;
        }
      }
      const [kept, dropped] = divideTaken(scope, verdict);
      dropped?.();
      if (!verdict) reject(error);
      else resolve(kept ? new Taken(verdict.value as T, kept) : (verdict.value as T));
    });
    child.startUnder(parent);
  });
}

/** Gives two functions. The first gives back the items that go on with the verdict, and the second all others. */
function divideTaken({ children, returned }: Scope, verdict: Verdict | undefined): (GiveBack | undefined)[] {
  const claim = (child: Fiber): GiveBack | undefined => child.claimGiveBack();
  const kept: (GiveBack | undefined)[] = verdict?.children?.map(claim) ?? [];
  const dropped = children.map(claim);
  if (verdict?.block) kept.push(returned?.giveBack);
  else dropped.push(returned?.giveBack);
  return [giveBackAll(kept), giveBackAll(dropped)];
}
