/** Returns what a wait took to where it came from. */
export type GiveBack = () => void;

/** Stands for what cannot be given back: a put that has happened, or an item that the program has seen. */
export const IRREVOCABLE: GiveBack = () => {};

/**
 * What a wait resolves with when it has taken an item or a turn. The job gets `value`. If the library drops that
 * value on its way to the program, as in a race that another child wins, it calls `giveBack`.
 */
export class Taken<T> {
  readonly value: T;
  readonly giveBack: GiveBack;

  constructor(value: T, giveBack: GiveBack) {
    this.value = value;
    this.giveBack = giveBack;
  }
}

/** One function that gives back all of these, or none if nothing was taken. */
export function giveBackAll(list: readonly (GiveBack | undefined)[]): GiveBack | undefined {
  const taken = list.filter((giveBack) => giveBack !== undefined);
  return taken.length > 1 ? () => taken.forEach((giveBack) => giveBack()) : taken[0];
}
