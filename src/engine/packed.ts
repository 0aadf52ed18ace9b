// What the library has to know when it runs in a folder that `async-gui pack` has made.

export interface PackedTk {
  readonly tcl: string;
  readonly tk: string;
  /** Libraries that those two need, in the order in which to load them. */
  readonly helpers: readonly string[];
}

export interface Packed {
  readonly name: string;
  readonly entry: string;
  readonly icon: string | undefined;
  readonly tk: PackedTk | undefined;
  /** For each toolkit that has to be the system's, how to install it. */
  readonly needs: Readonly<Record<string, string>>;
}

/** The packed program's start-up code leaves this here, and not in the environment, which other programs inherit. */
export function packed(): Packed | undefined {
  return Reflect.get(globalThis, Symbol.for('async-gui.packed')) as Packed | undefined;
}

/** How to get a toolkit. Whoever runs a packed program has no npx. */
export function setupAdvice(toolkit: string): string {
  return packed()?.needs[toolkit] ?? `Run: npx async-gui setup ${toolkit}`;
}
