// The C functions of Xt and its Athena widgets, which come with X11.
import koffi from 'koffi';

export type Pointer = bigint;

const xaw = koffi.load('libXaw.so.7');
const functions = new Map<string, (...args: unknown[]) => unknown>();

/** Calls a function by its prototype. */
export function call<T = number>(prototype: string, ...args: unknown[]): T {
  if (!functions.has(prototype)) functions.set(prototype, xaw.func(prototype));
  return functions.get(prototype)!(...args) as T;
}

export function classNamed(name: string): Pointer {
  return koffi.decode(xaw.symbol(`${name}WidgetClass`), 'void *') as Pointer;
}

export type Resources = Record<string, string | number>;

/** The arguments of one of Xt's variadic functions. */
export function listOf(resources: Resources): unknown[] {
  const typed = (value: string | number): unknown[] => [typeof value === 'string' ? 'str' : 'long', value];
  return [
    ...Object.entries(resources).flatMap(([name, value]) => ['str', name, ...typed(value)]),
    'void *',
    null,
  ];
}

export function read<T>(widget: Pointer, resource: string, type: string): T {
  const value = Buffer.alloc(8);
  call('void XtVaGetValues(void *, ...)', widget, 'str', resource, 'void *', value, 'void *', null);
  return koffi.decode(value, type) as T;
}

const listeners = new Map<number, (event: Pointer) => void>();
let lastKey = 0;
const DISPATCH = koffi.proto('void', ['intptr_t', 'intptr_t', 'void *']);
/** Xt passes the key second to a callback or an event handler, and first to a timer. */
export const onCall = koffi.register(
  (_: number, key: number, event: Pointer) => listeners.get(key)?.(event),
  koffi.pointer(DISPATCH),
);
export const onTimer = koffi.register((key: number) => listeners.get(key)?.(0n), koffi.pointer(DISPATCH));

/** Gives the key that makes `onCall` and `onTimer` call the listener, and the function that stops that. */
export function register(listener: (event: Pointer) => void): [key: number, stop: () => void] {
  const key = ++lastKey;
  listeners.set(key, listener);
  return [key, () => void listeners.delete(key)];
}

export function typeOfEvent(event: Pointer): number {
  return koffi.decode(event, 'int') as number;
}
