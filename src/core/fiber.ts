import type { Action } from './action.js';
import { CallStack } from './call-stack.js';
import { defaultEnvironment, type Environment } from './environment.js';
import { Cancelled, combine } from './errors.js';
import { isThenable } from './operation.js';
import { announce, running } from './running.js';

/** Where a job is in its life. It stays `started` until its clean-up is over. */
export type JobState = 'created' | 'started' | 'finished' | 'cancelled' | 'failed';

/** Jobs that resume one another inside their turns nest this deep. The next waits for the stack to unwind. */
const MAX_DEPTH = 200;

/** Something that is closed when its fiber ends. */
export interface Resource {
  /** Kept up to date when the resource is handed to another fiber. */
  owner: Fiber | undefined;
  release(): void;
}

/** The machine behind a `Job`: it steps the generators, and ends them in the order that the rules promise. */
export class Fiber {
  state: JobState = 'created';
  /** The result or the error, once the fiber has ended. */
  outcome: unknown;
  environment: Environment = defaultEnvironment;
  /** The public face of this fiber, if it has been given one. */
  job: unknown;
  /** What the fiber fails with when it ends. */
  readonly errors: unknown[] = [];
  /** Hears of the end before any listener, so that a failure stops the parent before a waiter can see it. */
  supervisor: (() => void) | undefined;
  deferred: (() => Generator)[] | undefined;
  resources: Set<Resource> | undefined;

  readonly #stack: CallStack;
  #parent: Fiber | undefined;
  #children: Set<Fiber> | undefined;
  #listeners: Set<() => void> | undefined;
  #abort: AbortController | undefined;
  /** While an action is pending: the `resolve` that it was given, which tells this wait from earlier ones. */
  #waiting: unknown;
  /** What the pending action returned. */
  #cleanUp: unknown;
  #onStack = false;
  #cancelAsked = false;
  #windingDown = false;
  #returned = false;
  #isScope = false;
  #shielded = false;

  constructor(generator: Generator) {
    this.#stack = new CallStack(generator);
  }

  /** Cancels several at once: all stop waiting before any unwinds, so none resumes on another's end. */
  static cancel(fibers: Iterable<Fiber>): void {
    const list = [...fibers];
    for (const fiber of list) fiber.#interrupt();
    for (const fiber of list) fiber.#advance();
  }

  get ended(): boolean {
    return this.state !== 'created' && this.state !== 'started';
  }

  get cancelAsked(): boolean {
    return this.#cancelAsked;
  }

  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    if (this.#cancelAsked) this.#abortSignal();
    return this.#abort.signal;
  }

  /** True once it is being cancelled, or its body is over. It can take no more children. */
  get stopping(): boolean {
    return this.#cancelAsked || this.#windingDown;
  }

  /** Calls `listener` once the fiber has ended, unless the returned function is called first. */
  onEnd(listener: () => void): () => void {
    (this.#listeners ??= new Set()).add(listener);
    return () => this.#listeners?.delete(listener);
  }

  start(environment: Environment): void {
    this.environment = environment;
    this.state = 'started';
    this.#advance();
  }

  cancel(): void {
    if (!this.stopping) Fiber.cancel([this]);
  }

  /** Makes a child, not yet started, that this fiber cancels and outlives. */
  adopt(generator: Generator): Fiber {
    return this.adoptFiber(new Fiber(generator));
  }

  adoptFiber(child: Fiber): Fiber {
    child.#parent = this;
    (this.#children ??= new Set()).add(child);
    return child;
  }

  /** Marks it as running a block, whose outermost generator is the library's and outlasts a `goto`. */
  makeScope(shielded: boolean): void {
    this.#isScope = true;
    this.#shielded = shielded;
  }

  replaceBody(generator: Generator): void {
    const errors: unknown[] = [];
    this.#stack.unwind(errors, Number(this.#isScope));
    if (errors.length > 0) this.#stack.raise(combine(errors));
    else this.#stack.push(generator);
  }

  #cancellableChildren(): Fiber[] {
    return [...(this.#children ?? [])].filter((child) => !child.#shielded);
  }

  #interrupt(): void {
    const family: Fiber[] = [this];
    for (const fiber of family) {
      if (fiber.stopping) continue;
      fiber.#cancelAsked = true;
      for (const child of fiber.#cancellableChildren()) family.push(child);
    }
    // Children first. One that is winding down has no wait to end.
    for (const fiber of family.toReversed()) if (fiber.#waiting) fiber.#endWait();
  }

  #abortSignal(): void {
    if (this.#abort?.signal.aborted === false) this.#abort.abort(new Cancelled());
  }

  /** Goes as far as it can without waiting. */
  #advance(): void {
    if (this.#onStack || this.ended) return;
    if (running.depth >= MAX_DEPTH) return void running.postponed.push(() => this.#advance());
    const { fiber, announcements } = running;
    running.depth++;
    running.turns++;
    running.fiber = this;
    running.announcements = undefined;
    this.#onStack = true;
    try {
      if (!this.#windingDown) this.#runBody();
      if (!this.#waiting) this.#windDown();
    } finally {
      this.#onStack = false;
      running.depth--;
      running.fiber = fiber;
      running.announcements = announcements;
    }
    if (this.ended) announce(() => this.#announceEnd());
    if (running.depth === 0 && running.postponed.length > 0)
      for (const call of running.postponed.splice(0)) announce(call);
  }

  #runBody(): void {
    const stack = this.#stack;
    for (;;) {
      // A job that cancels itself runs on to its next yield, and has finished if it returns first.
      if (this.#waiting || (this.#cancelAsked && stack.yielded)) return;
      if (stack.empty) break;
      const action = stack.step();
      if (this.#cancelAsked) action?.forgo?.(this.environment);
      else if (action) this.#wait(action);
    }
    this.#returned = !stack.threw;
  }

  #wait(action: Action<unknown>): void {
    const resolve = (value: unknown): void => this.#resume(resolve, false, value);
    const reject = (error: unknown): void => this.#resume(resolve, true, error);
    this.#waiting = resolve;
    try {
      const cleanUp = (this.#cleanUp = action.begin(resolve, reject));
      if (typeof cleanUp === 'object' && isThenable(cleanUp))
        (cleanUp as PromiseLike<unknown>).then(undefined, (e) =>
          this.#waiting === resolve ? reject(e) : this.environment.report(e),
        );
    } catch (error) {
      this.#stack.raise(error);
      this.#waiting = undefined;
    }
    if (!this.#waiting) this.#endWait();
  }

  #resume(wait: unknown, threw: boolean, value: unknown): void {
    if (this.#waiting !== wait) return;
    const stack = this.#stack;
    if (threw) stack.raise(value);
    else stack.give(value);
    // What has been handed over is received, even if the job is cancelled before its turn. So no item is lost.
    if (!this.#cancelAsked) stack.yielded = false;
    this.#endWait();
    if (!this.#onStack) this.#advance();
  }

  #endWait(): void {
    const cleanUp = this.#cleanUp;
    this.#waiting = this.#cleanUp = undefined;
    try {
      if (typeof cleanUp === 'function') cleanUp();
    } catch (error) {
      this.#stack.raise(error);
    }
  }

  /** Children first, then `finally` blocks, streams and deferred clean-up. A child's end brings it back here. */
  #windDown(): void {
    if (!this.#windingDown) {
      this.#windingDown = true;
      if (this.#stack.threw) this.errors.push(this.#stack.value);
      if (this.#cancelAsked) this.#abortSignal();
      if (this.#children?.size) Fiber.cancel(this.#cancellableChildren());
    }
    while (!this.#children?.size) {
      this.#stack.unwind(this.errors);
      if (this.resources) this.#releaseResources(this.resources);
      const cleanUp = this.deferred?.pop();
      if (!cleanUp) return this.#settle();
      const child = this.adopt(cleanUp());
      child.onEnd(() => child.state === 'failed' && this.errors.push(child.outcome));
      child.start(this.environment);
    }
  }

  #releaseResources(resources: Set<Resource>): void {
    // A stream that a child gives as its result is meant for the job that gets that result.
    const parent = this.#parent;
    const heir = parent && parent.#isScope ? parent.#parent : parent;
    for (const resource of resources) {
      resources.delete(resource);
      if (heir && this.#returned && holds(this.#stack.value, resource)) {
        resource.owner = heir;
        (heir.resources ??= new Set()).add(resource);
      } else resource.release();
    }
  }

  #settle(): void {
    const failures =
      this.errors.length === 0 ? this.errors : this.errors.filter((error) => !(error instanceof Cancelled));
    if (failures.length > 0) {
      this.state = 'failed';
      this.outcome = combine(failures);
    } else if (this.#returned) {
      this.state = 'finished';
      this.outcome = this.#stack.value;
    } else this.state = 'cancelled';
  }

  #announceEnd(): void {
    const parent = this.#parent;
    if (parent) parent.#children!.delete(this);
    this.supervisor?.();
    if (this.#listeners) for (const listener of this.#listeners) listener();
    this.supervisor = this.#listeners = this.#parent = undefined;
    if (parent && parent.#windingDown) parent.#advance();
  }
}

function holds(value: unknown, resource: Resource, depth = 0): boolean {
  return (
    value === resource ||
    (Array.isArray(value) && depth < 4 && value.some((item) => holds(item, resource, depth + 1)))
  );
}
