import { action } from 'async-gui';
import { HeadlessEngine } from 'async-gui/headless';
import { drive } from 'async-gui/testing';
import { expect, onTestFinished } from 'vitest';

/**
 * Closes the engine after the test. What reaches onError is in `engine.errors`, and the test fails unless it
 * has taken all of that out.
 */
export function track(create) {
  const errors = [];
  const engine = create((error) => errors.push(error));
  onTestFinished(async () => {
    await engine.close();
    expect(errors).toEqual([]);
  });
  return Object.assign(engine, { errors });
}

export function headless(options = {}) {
  return track((onError) => new HeadlessEngine({ onError, gracePeriod: 500, ...options }));
}

export function manual(options = {}) {
  return headless({ clock: 'manual', gracePeriod: 0, ...options });
}

/** Takes out what has been reported, once all reports are in. */
export async function reported(engine) {
  await new Promise((resolve) => setImmediate(resolve));
  return engine.errors.splice(0);
}

/** The error that a job or promise fails with. */
export function failure(thenable) {
  return thenable.then(
    (value) => expect.unreachable(`It gave ${value} and did not fail.`),
    (error) => error,
  );
}

export const forever = action(() => {});

/** An operation that the test ends by hand. */
export function gate() {
  const waiting = new Set();
  return {
    wait: action((resolve, reject) => {
      const waiter = { resolve, reject };
      waiting.add(waiter);
      return () => waiting.delete(waiter);
    }),
    open: (value) => Array.from(waiting).forEach(({ resolve }) => resolve(value)),
    fail: (error) => Array.from(waiting).forEach(({ reject }) => reject(error)),
    get waiters() {
      return waiting.size;
    },
  };
}

export function range(length, make = (i) => i) {
  return Array.from({ length }, (_, i) => make(i));
}

/** A driver that is closed after the test, and waits as long as a busy machine may need. */
export function driver(engine) {
  const ui = drive(engine, { timeout: 30_000 });
  onTestFinished(() => ui.close());
  return ui;
}
