import { inspect, type InspectOptionsStylized } from 'node:util';

/** The key of what an operation is called in a job's description, such as `Queue.get` or `Task hashFile`. */
export const LABEL: unique symbol = Symbol('label');

export function labelIn(value: unknown): string | undefined {
  return (value as { [LABEL]?: string } | null | undefined)?.[LABEL];
}

/** The key of the fields that `console.log` shows of an object, in place of its insides. */
export const FIELDS: unique symbol = Symbol('fields');

/** Makes the instances of these classes print as their `FIELDS`. Those that are `undefined` are left out. */
export function printFields(...classes: { prototype: { [FIELDS](): object } }[]): void {
  for (const { prototype } of classes)
    Object.defineProperty(prototype, inspect.custom, { value: print, writable: true, configurable: true });
}

const printing = new Set<object>();

function print(this: { [FIELDS](): object }, depth: number | null, options: InspectOptionsStylized): string {
  const fields = Object.entries(this[FIELDS]()).filter(([, value]) => value !== undefined);
  if (printing.has(this)) return `[Circular ${this.constructor.name}]`;
  printing.add(this);
  try {
    // Even deep inside another value, its own fields are shown.
    const text = inspect(Object.fromEntries(fields), { ...options, depth: depth && Math.max(depth, 0) });
    return `${this.constructor.name} ${text}`;
  } finally {
    printing.delete(this);
  }
}
