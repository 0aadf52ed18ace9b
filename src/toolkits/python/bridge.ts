import { isError, OutOfRangeError, show } from '../../util/errors.js';
import { errorOf, type Failure, PythonError } from './errors.js';
import type { Installation } from './find.js';
import { embed } from './library.js';
import { createObject } from './proxy.js';
import { Values } from './values.js';

type Answer = [kind: 'return' | 'throw', value: unknown, dropped: number[]];
type Call = [kind: 'call', callback: number, args: unknown[], lent: number[]];

/** What a JavaScriptError is made from. A function is the one thing that Python can hold for us. */
function forPython(error: unknown): [message: string, original: () => never] {
  const rethrow = (): never => {
    throw error;
  };
  return [isError(error) ? String(error) : show(error), rethrow];
}

/** Node's end of the bridge. bridge.py describes the exchange. */
export class Bridge {
  readonly values: Values = new Values(
    (callable) => createObject(this, callable),
    (id) => this.#releaseSoon(id),
  );
  /** Called after each call into Python that is not inside another. */
  readonly afterCall: Set<() => void> = new Set();
  readonly #send: (message: string) => void;
  #answer: Answer | undefined;
  #depth = 0;
  /** Collected here, and still held there. */
  readonly #unused = new Set<number>();

  constructor(installation: Installation) {
    this.#send = embed(installation, (message) => this.#receive(message));
    // Python is not shut down, since a toolkit's threads and windows may still be using it.
    const atExit = Reflect.get(this.ask('import', 'atexit') as object, '_run_exitfuncs') as () => void;
    process.on('exit', () => atExit());
  }

  /** True for a Python object that has not been released. */
  holds(value: unknown): boolean {
    return this.values.idOf(value) !== undefined;
  }

  /** Carries out one of bridge.py's operations. */
  ask(...request: [operation: string, ...args: unknown[]]): unknown {
    const message = this.values.stringify(request);
    this.#depth++;
    try {
      this.#send(message);
    } finally {
      this.#depth--;
    }
    const answer = this.#answer;
    this.#answer = undefined;
    if (!answer)
      throw new OutOfRangeError(
        'A call to Python failed, because calls are nested too deeply. Look for endless recursion.',
      );
    const value = this.values.decode(answer[1]);
    const failure = answer[0] === 'throw' && errorOf(value as Failure);
    for (const number of answer[2]) this.values.callbacks.delete(number);
    if (this.#depth === 0) for (const listener of this.afterCall) listener();
    if (answer[0] === 'throw') throw failure;
    return value;
  }

  release(object: object): void {
    const id = this.values.idOf(object);
    if (id === undefined) return;
    this.values.forget(id);
    this.ask('release', [id]);
  }

  #releaseSoon(id: number): void {
    // A collection gives thousands at once.
    if (this.#unused.add(id).size > 1) return;
    queueMicrotask(() => {
      const ids = [...this.#unused].filter((one) => !this.values.has(one));
      this.#unused.clear();
      this.ask('release', ids);
    });
  }

  /** Native code calls it, so it must not throw. */
  #receive(text: string): void {
    try {
      const message = JSON.parse(text) as Answer | Call;
      if (message[0] === 'call') this.#send(this.#runCallback(message));
      else this.#answer = message;
    } catch {
      // The stack is full. The caller finds no answer, and says so.
    }
  }

  #runCallback([, number, args, lent]: Call): string {
    const { values } = this;
    try {
      const result = values.callbacks.get(number)!(...(values.decode(args) as unknown[]));
      if (result instanceof Promise) result.catch((error) => this.ask('report', ...forPython(error)));
      // A handler gives its Job, and an arrow function whatever came last. Neither is meant for Python.
      return values.stringify(['answer', 'return', values.hasCounterpart(result) ? result : null]);
    } catch (error) {
      if (error instanceof PythonError && this.holds(error.exception))
        return values.stringify(['answer', 'raise', error.exception]);
      return values.stringify(['answer', 'throw', ...forPython(error)]);
    } finally {
      for (const id of lent) values.forget(id);
    }
  }
}
