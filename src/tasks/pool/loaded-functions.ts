import { performance } from 'node:perf_hooks';
import type { FunctionReference } from '../functions/reference.js';

/** The functions that one worker has been sent, and how their loading went. */
export class LoadedFunctions {
  /** When a load first failed. Node remembers a module that has thrown, so only a new worker can try again. */
  failedAt: number | undefined;
  readonly #ids = new Map<FunctionReference, number>();
  /** The functions that the worker has yet to load, each with the call that was next when it was sent. */
  readonly #pending: { readonly reference: FunctionReference; readonly call: number }[] = [];
  #nextId = 0;
  #loading = false;

  idOf(reference: FunctionReference): number | undefined {
    return this.#ids.get(reference);
  }

  add(reference: FunctionReference, call: number): number {
    this.#ids.set(reference, this.#nextId);
    this.#pending.push({ reference, call });
    return this.#nextId++;
  }

  /** Whether a function has to be loaded before the worker gets to this call. */
  isPendingBefore(call: number): boolean {
    return this.#pending.length > 0 && this.#pending[0]!.call <= call;
  }

  /** Whether a load that is under way holds up this call. */
  isLoadingFor(call: number): boolean {
    return this.#loading && this.#pending[0]!.call === call;
  }

  /** Records that the next load has begun. Returns the call that it is for. */
  onLoading(): number {
    this.#loading = true;
    return this.#pending[0]!.call;
  }

  /** Records that a load has ended. A function that failed to load is sent again with its next call. */
  onDefined(loaded: boolean): void {
    const { reference } = this.#pending.shift()!;
    this.#loading = false;
    if (loaded) return;
    this.#ids.delete(reference);
    this.failedAt ??= performance.now();
  }
}
